// Judges the error of a solution part by part, so that quiet parts count in full.
#pragma once

#include <cstdint>
#include <vector>

#include "parallel/communicator.hpp"

namespace rayflow {

/// A district is the part of a vector of the system that lies in one aggregate and one region.
class Districts {
 public:
  /// The communicator must outlive this object.
  Districts(const Communicator& comm, std::int32_t region_count)
      : comm_(&comm), region_count_(region_count) {}

  /// Returns its number.
  std::int32_t add_district(std::int32_t region);
  /// Puts consecutive entries in a district. `diffuse` is their power in a diffuse field of
  /// level 1.
  void add_entries(std::int32_t district, std::int32_t first, std::int32_t count, double diffuse);

  /// The power of a vector in each district, times a factor.
  [[nodiscard]] std::vector<double> sums(const double* values, double factor = 1) const;

  /// Collective. From the sums of an error and of the field, the largest of: the relative error of
  /// any region, that of the mean district, and a quarter of that of any district. The last is left
  /// out if the field is only `guessed`, since a guess may be far too low somewhere.
  [[nodiscard]] double relative_error(const std::vector<double>& errors,
                                      const std::vector<double>& powers, bool guessed) const;

 private:
  struct District {
    std::int32_t region;
    double diffuse;
  };
  struct Run {
    std::int32_t first, count, district;
  };

  const Communicator* comm_;
  std::int32_t region_count_;
  std::vector<District> districts_;
  std::vector<Run> runs_;
};

}  // namespace rayflow
