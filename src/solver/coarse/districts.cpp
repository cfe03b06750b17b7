#include "solver/coarse/districts.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rayflow {
namespace {

/// 120 dB. A part of the field this far below the loudest may have errors as large as that level.
constexpr double quietest = 1e-12;

/// The accuracy is promised for regions and for the mean cell. One district may be so much further
/// off.
constexpr double district_leeway = 4;

}  // namespace

std::int32_t Districts::add_district(std::int32_t region) {
  districts_.push_back({region, 0});
  return std::int32_t(districts_.size()) - 1;
}

void Districts::add_entries(std::int32_t district, std::int32_t first, std::int32_t count,
                            double diffuse) {
  districts_[district].diffuse += diffuse;
  if (!runs_.empty() && runs_.back().district == district &&
      runs_.back().first + runs_.back().count == first) {
    runs_.back().count += count;
  } else {
    runs_.push_back({first, count, district});
  }
}

std::vector<double> Districts::sums(const double* values, double factor) const {
  std::vector<double> result(districts_.size());
  for (const auto [first, count, district] : runs_) {
    result[district] += factor * std::reduce(values + first, values + first + count);
  }
  return result;
}

double Districts::relative_error(const std::vector<double>& errors,
                                 const std::vector<double>& powers, bool guessed) const {
  double loudest = 0;
  for (std::size_t i = 0; i < districts_.size(); ++i) {
    if (districts_[i].diffuse > 0) loudest = std::max(loudest, powers[i] / districts_[i].diffuse);
  }
  loudest = comm_->max(loudest);

  // An error and its measure for each region, and last for the mean district.
  std::vector<double> pairs(2 * (std::size_t(region_count_) + 1));
  double worst = 0;
  for (std::size_t i = 0; i < districts_.size(); ++i) {
    const double measure =
        std::abs(powers[i]) + quietest * loudest * districts_[i].diffuse + 1e-300;
    const double own = std::abs(errors[i]) / measure;
    if (!guessed) worst = std::max(worst, own / district_leeway);
    pairs[2 * std::size_t(districts_[i].region)] += errors[i];
    pairs[2 * std::size_t(districts_[i].region) + 1] += measure;
    pairs[pairs.size() - 2] += std::min(own, 1.0);
    pairs.back() += 1;
  }
  comm_->sum_in_place(pairs);
  for (std::size_t i = 0; i < pairs.size(); i += 2) {
    if (pairs[i] != 0) worst = std::max(worst, std::abs(pairs[i]) / pairs[i + 1]);
  }
  return comm_->max(worst);
}

}  // namespace rayflow
