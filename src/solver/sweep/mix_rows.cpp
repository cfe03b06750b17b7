#include "solver/sweep/mix_rows.hpp"

#include <bit>

namespace rayflow {

MixPacker::MixPacker(const MixTable& table, MixRows& rows)
    : table_(&table), rows_(&rows), first_rows_(table.shared_count() + 1, -1) {
  rows.rows.reserve(table.row_count());
  rows.remainders_of.resize(table.row_count());
}

inline void MixPacker::add_weight(std::int32_t row, int lane, double weight) {
  constexpr std::uint32_t lane_bits = MixRow::lane_bits;
  std::uint32_t& word = rows_->rows[row].words[lane];
  const double total = weight + std::bit_cast<float>(word & ~lane_bits);
  const std::uint32_t nearest =
      (std::bit_cast<std::uint32_t>(float(total)) + group_lanes / 2) & ~lane_bits;
  word = nearest | (word & lane_bits);
  const auto rounded = std::bit_cast<float>(nearest);
  if (total == rounded) return;
  std::int32_t& place = rows_->remainders_of[row];
  if (place == 0) {
    place = std::int32_t(rows_->remainders.size());
    rows_->remainders.emplace_back();
  }
  rows_->remainders[place][lane] += float(total - rounded);
}

PackedMix MixPacker::pack(Mix mix) {
  std::vector<MixRow>& rows = rows_->rows;
  const PackedMix packed{std::int32_t(rows.size()), mix.shuffles, mix.sums};
  if (const std::int32_t number = table_->shared_number(mix); number > 0) {
    if (first_rows_[number] >= 0) return {first_rows_[number], mix.shuffles, mix.sums};
    first_rows_[number] = packed.first;
  }
  rows.resize(rows.size() + mix.rows());

  std::array<std::int32_t, group_lanes> next_row{};  // per target lane
  next_row.fill(packed.first);
  const std::int32_t first_sum = packed.first + mix.shuffles;
  unsigned summed = 0;  // a bit for each target lane
  if (mix.sums > 0) {
    std::array<int, group_lanes> counts{};
    table_->for_each_entry(mix, [&](int, int to, double) { ++counts[to]; });
    for (std::int32_t lane = 0, row = first_sum; lane < group_lanes; ++lane) {
      if (counts[lane] <= mix.shuffles) continue;
      summed |= 1U << unsigned(lane);
      rows[row].words[0] = lane;
      next_row[lane] = row++;
    }
  }
  table_->for_each_entry(mix, [&](int from, int to, double weight) {
    if ((summed >> unsigned(to) & 1U) != 0) return add_weight(next_row[to], from, weight);
    rows[next_row[to]].words[to] = from;
    add_weight(next_row[to]++, to, weight);
  });
  return packed;
}

}  // namespace rayflow
