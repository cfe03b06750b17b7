// Mixes packed for vector instructions, in the order in which a sweep first reads them.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "solver/sweep/mixes.hpp"

namespace rayflow {

/// Part of a mix, in one line of the cache. Each word is a weight in single precision, whose last
/// four bits name a lane instead. As a shuffle, each lane i of the target gains weight i of the
/// source's lane that word i names. As a sum, the target's lane that word 0 names gains weight i of
/// each lane i.
struct alignas(64) MixRow {
  static constexpr std::uint32_t lane_bits = group_lanes - 1;
  std::array<std::uint32_t, group_lanes> words{};
};

/// Consecutive rows: first the shuffles, then the sums.
struct PackedMix {
  std::int32_t first = 0;
  std::uint16_t shuffles = 0, sums = 0;
};

struct MixRows {
  using Remainders = std::array<float, group_lanes>;

  std::vector<MixRow> rows;
  /// What rounding took from the weights. With it, power balances in doubles.
  /// The first are zeros, which serve every row that lost nothing.
  std::vector<Remainders> remainders{1};
  std::vector<std::int32_t> remainders_of;  ///< per row
};

class MixPacker {
 public:
  /// The arguments must outlive the packer.
  MixPacker(const MixTable& table, MixRows& rows);

  /// Appends the rows of a mix, unless they are there already.
  PackedMix pack(Mix mix);

 private:
  void add_weight(std::int32_t row, int lane, double weight);

  const MixTable* table_;
  MixRows* rows_;
  std::vector<std::int32_t> first_rows_;  ///< by shared number; -1 until it is packed
};

}  // namespace rayflow
