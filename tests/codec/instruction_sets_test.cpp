// The tests that compare instruction sets mean something only if each set is really run. This checks that, with a
// kernel that is built and dispatched like the library's and returns the name of its own set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/instruction_sets_test.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

namespace texscope::test::HWY_NAMESPACE {

int64_t ownSet() {
    return HWY_TARGET;
}

} // namespace texscope::test::HWY_NAMESPACE

#if HWY_ONCE || defined(Q_MOC_RUN)
#include "support/instruction_sets.h"

#include <QTest>

namespace texscope::test {

HWY_EXPORT(ownSet);

int64_t dispatchedSet() {
    return HWY_DYNAMIC_DISPATCH(ownSet)();
}

} // namespace texscope::test

using namespace texscope::test;

class InstructionSetsTest : public QObject {
    Q_OBJECT

    static constexpr int64_t kPortable = HWY_SCALAR | HWY_EMU128;

private slots:
    void eachSetIsRunAndThenTheBestAgain() {
        const std::vector<int64_t> bestFirst = hwy::SupportedAndGeneratedTargets();
        std::vector<int64_t> run;
        instructionSetsThatDiffer([&] {
            run.push_back(dispatchedSet());
            return 0;
        });
        QCOMPARE(run.front(), bestFirst.front());
        QCOMPARE(std::vector(run.begin() + 1, run.end()), bestFirst);
        QCOMPARE(dispatchedSet(), bestFirst.front());
    }

    void aFaultOfThePortablePathIsFound() {
        if ((HWY_TARGETS & kPortable) == 0)
            QSKIP("The compiler was told that every machine has vectors, so no portable path is built.");
        if (hwy::SupportedAndGeneratedTargets().size() == 1)
            QSKIP("This machine has no vectors to compare it with.");
        const auto wrongWherePortable = [] { return (dispatchedSet() & kPortable) != 0 ? "wrong" : "right"; };
        QCOMPARE(instructionSetsThatDiffer([&] { return std::string(wrongWherePortable()); }),
                 hwy::TargetName(hwy::SupportedAndGeneratedTargets().back()));
    }
};

QTEST_APPLESS_MAIN(InstructionSetsTest)
#include "instruction_sets_test.moc"
#endif
