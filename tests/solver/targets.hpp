// Running a test in each instruction set that this processor has.
#pragma once

#include <hwy/targets.h>

#include <cstdint>

namespace rayflow::testing {

/// Leaves Highway one instruction set to choose, for as long as it lives.
class OnlyTarget {
 public:
  explicit OnlyTarget(std::int64_t target) { hwy::SetSupportedTargetsForTest(target); }
  OnlyTarget(const OnlyTarget&) = delete;
  OnlyTarget& operator=(const OnlyTarget&) = delete;
  ~OnlyTarget() { hwy::SetSupportedTargetsForTest(0); }
};

void for_each_target(auto test) {
  for (const std::int64_t target : {HWY_SCALAR | HWY_EMU128, HWY_AVX2, HWY_AVX3}) {
    if ((hwy::SupportedTargets() & target) == 0) continue;
    const OnlyTarget only(target);
    test();
  }
}

}  // namespace rayflow::testing
