// The scattered entries of junctions and ridges, in lists that each join two groups of lanes.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace rayflow {

/// A mix joins one group of this many lanes to another.
inline constexpr int group_lanes = 16;

/// Consecutive entries of a MixTable, and the rows that they will fill; see MixRow.
struct Mix {
  std::uint32_t first;
  std::uint16_t entries;
  std::uint8_t shuffles, sums;

  [[nodiscard]] int rows() const { return shuffles + sums; }
};

class MixTable {
 public:
  struct Entry {
    double weight;
    std::uint8_t from, to;  ///< lanes within the groups
  };

  void reserve(std::size_t entries);

  /// Edges of one shape share their mixes, which then stay in the cache. `uses` counts the links
  /// that the caller will make of it.
  Mix add(std::span<const Entry> entries, int uses);

  /// Numbers the mixes that several links use, from 1; 0 for any other.
  [[nodiscard]] std::int32_t shared_number(Mix mix) const {
    return std::int32_t(weights_[mix.first - 1]);
  }
  [[nodiscard]] std::int32_t shared_count() const { return shared_count_; }
  /// The rows that all the mixes will fill.
  [[nodiscard]] std::size_t row_count() const { return row_count_; }

  /// Calls visit(from lane, to lane, weight) for each entry of a mix.
  void for_each_entry(Mix mix, auto visit) const {
    for (std::size_t i = mix.first; i < mix.first + mix.entries; ++i) {
      visit(lanes_[i] % group_lanes, lanes_[i] / group_lanes, weights_[i]);
    }
  }
  [[gnu::always_inline]] void prefetch(Mix mix) const {
    __builtin_prefetch(&lanes_[mix.first]);
    __builtin_prefetch(&weights_[mix.first - 1]);
    __builtin_prefetch(&weights_[mix.first + mix.entries / 2]);
    __builtin_prefetch(&weights_[mix.first + mix.entries - 1]);
  }

 private:
  struct Recent {
    std::uint64_t hash = 0;
    Mix mix{};
  };

  [[nodiscard]] bool holds(Mix mix, std::span<const Entry> entries) const;

  void share(Mix mix);

  /// Before each mix stands its shared number, which is then in the cache when it is needed.
  std::vector<double> weights_;
  std::vector<std::uint8_t> lanes_;  ///< from, plus group_lanes times to
  std::int32_t shared_count_ = 0;
  std::size_t row_count_ = 0;
  std::vector<Recent> recent_;  ///< by hash; a newer one takes an older one's place
};

}  // namespace rayflow
