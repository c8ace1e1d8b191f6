#pragma once

namespace texscope::images {

/// While one lives, what Qt and its image plugins log on this thread is dropped. Other threads log as usual.
class QuietQt {
public:
    QuietQt();
    ~QuietQt();
    QuietQt(const QuietQt&) = delete;
    QuietQt& operator=(const QuietQt&) = delete;
};

} // namespace texscope::images
