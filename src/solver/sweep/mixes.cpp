#include "solver/sweep/mixes.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <stdexcept>

namespace rayflow {
namespace {

/// Like edges mostly follow one another, and a larger table would not stay in the cache.
constexpr unsigned hash_bits = 12;

std::uint8_t lanes_of(const MixTable::Entry& entry) {
  return std::uint8_t(entry.from + group_lanes * entry.to);
}

/// Weights count in single precision, since those of like edges differ by rounding.
std::uint64_t hash_of(std::span<const MixTable::Entry> entries) {
  std::uint64_t hash = 0;
  for (const MixTable::Entry& entry : entries) {
    const std::uint64_t weight = std::bit_cast<std::uint32_t>(float(entry.weight));
    hash = (std::rotl(hash, 5) ^ (weight << 8U | lanes_of(entry))) * 0x9e3779b97f4a7c15;
  }
  return hash;
}

/// There are as many shuffles as the busiest target lane has entries. Where a few lanes have far
/// more than the rest, it is cheaper to give each of those a sum.
void count_rows(std::span<const MixTable::Entry> entries, Mix& mix) {
  std::array<int, group_lanes> counts{};
  int most = 0;
  for (const MixTable::Entry& entry : entries) most = std::max(most, ++counts[entry.to]);
  int shuffles = most;
  int sums = 0;
  for (int fewer = std::min(most - 2, group_lanes); fewer >= 0; --fewer) {
    const auto needed = int(std::ranges::count_if(counts, [&](int n) { return n > fewer; }));
    if (2 * fewer + 3 * needed < 2 * shuffles + 3 * sums) {
      shuffles = fewer;
      sums = needed;
    }
  }
  mix.shuffles = std::uint8_t(shuffles);
  mix.sums = std::uint8_t(sums);
}

}  // namespace

void MixTable::reserve(std::size_t entries) {
  weights_.reserve(entries);
  lanes_.reserve(entries);
}

bool MixTable::holds(Mix mix, std::span<const Entry> entries) const {
  constexpr double rounding = 1e-12;  // of a weight, between edges of one shape
  if (mix.entries != entries.size()) return false;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (lanes_[mix.first + i] != lanes_of(entries[i]) ||
        std::abs(weights_[mix.first + i] - entries[i].weight) > rounding) {
      return false;
    }
  }
  return true;
}

void MixTable::share(Mix mix) {
  if (shared_number(mix) == 0) weights_[mix.first - 1] = ++shared_count_;
}

Mix MixTable::add(std::span<const Entry> entries, int uses) {
  recent_.resize(std::size_t{1} << hash_bits);
  const std::uint64_t hash = hash_of(entries);
  Recent& recent = recent_[hash >> (64 - hash_bits)];
  if (recent.hash == hash && holds(recent.mix, entries)) {
    share(recent.mix);
    return recent.mix;
  }

  if (weights_.size() + entries.size() > std::numeric_limits<std::int32_t>::max()) {
    throw std::runtime_error("one rank's part of the sweep is too large; use more ranks");
  }
  weights_.push_back(0);
  lanes_.push_back(0);
  Mix mix{std::uint32_t(weights_.size()), std::uint16_t(entries.size()), 0, 0};
  count_rows(entries, mix);
  row_count_ += mix.rows();
  for (const Entry& entry : entries) {
    weights_.push_back(entry.weight);
    lanes_.push_back(lanes_of(entry));
  }
  if (uses > 1) share(mix);
  recent = {hash, mix};
  return mix;
}

}  // namespace rayflow
