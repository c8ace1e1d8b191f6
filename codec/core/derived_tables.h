#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>

namespace texscope {

/// Tables that follow from something that never changes. Each is made when first asked for, and kept.
class DerivedTables {
public:
    DerivedTables() = default;
    /// A copy starts empty, since its owner may yet be changed.
    DerivedTables(const DerivedTables& /*other*/) {}
    DerivedTables& operator=(const DerivedTables&) = delete;

    /// `key` is any address that stands for the kind of table.
    std::shared_ptr<const void> get(const void* key, const std::function<std::shared_ptr<const void>()>& make) {
        const std::lock_guard lock(mutex_);
        std::shared_ptr<const void>& table = tables_[key];
        if (!table)
            table = make();
        return table;
    }

private:
    std::mutex mutex_;
    std::map<const void*, std::shared_ptr<const void>> tables_;
};

} // namespace texscope
