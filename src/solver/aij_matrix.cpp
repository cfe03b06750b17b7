#include "solver/aij_matrix.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "solver/sweep/schedule.hpp"

namespace rayflow {

void AijMatrix::number_unknowns() {
  const PhaseSpace& space = subdomain_->space();
  const Surface& surface = space.surface();
  std::vector<PetscInt> rows(subdomain_->comm().size());  // the next of each rank
  const auto number = [&] {
    for (std::int32_t index = 0; index < surface.facet_count(); ++index) {
      if (subdomain_->owner(index) < 0) continue;
      const Facet& facet = surface.facets[index];
      PetscInt& row = rows[subdomain_->owner(index)];
      for (int wave = 0; wave < space.wave_count(); ++wave) {
        for (std::int32_t side = facet.first_side; side < facet.end_side(); ++side) {
          first_rows_[side * space.wave_count() + wave] = row;
          row += PetscInt(space.elements_on(side)) * space.entering(side).count;
        }
      }
    }
    for (std::int32_t terminal = 0; terminal < std::ssize(terminal_rows_); ++terminal) {
      if (const int owner = subdomain_->terminal_owner(terminal); owner >= 0) {
        terminal_rows_[terminal] = std::exchange(rows[owner], rows[owner] + 2 * max_waves);
      }
    }
  };
  first_rows_.resize(surface.sides.size() * space.wave_count());
  terminal_rows_.resize(propagation_->hubs().terminal_count());
  number();  // once to count each rank's rows, and again from where they start
  row_count_ = rows[subdomain_->comm().rank()];
  std::exclusive_scan(rows.begin(), rows.end(), rows.begin(), PetscInt{0});
  first_row_ = rows[subdomain_->comm().rank()];
  number();
}

PetscInt AijMatrix::row_of(std::int32_t side, int element, int wave, int direction) const {
  const PhaseSpace& space = subdomain_->space();
  const Arc arc = space.entering(side);
  const int offset =
      direction - arc.first + (direction < arc.first ? space.directions().count() : 0);
  if (offset >= arc.count) return -1;
  return first_rows_[side * space.wave_count() + wave] + PetscInt(element) * arc.count + offset;
}

void AijMatrix::for_each_row(const Task& task, auto visit) const {
  const PhaseSpace& space = subdomain_->space();
  const Facet& facet = space.surface().facets[task.facet];
  const Arc block = subdomain_->directions_of(task.block);
  for (std::int32_t side = facet.first_side; side < facet.end_side(); ++side) {
    for (int element = 0; element < space.elements_on(side); ++element) {
      for (int direction = block.first; direction < block.end(); ++direction) {
        for (int wave = 0; wave < space.wave_count(); ++wave) {
          const PetscInt row = row_of(side, element, wave, direction);
          if (row >= 0) visit(side, element, direction, wave, row - first_row_);
        }
      }
    }
  }
}

double AijMatrix::through_hubs(std::int32_t side, int direction, int wave, auto visit) const {
  double kept = 1;
  for (const Intake& intake : propagation_->hubs().intakes_at(side)) {
    const std::int32_t channel = intake.gives * max_waves + wave;
    kept -= intake.share[wave];
    visit(channel, intake.share[wave] * emission_.scale(channel) *
                       subdomain_->space().diffuse_inflow(side, direction));
  }
  return kept;
}

/// The part of -B that crosses a facet and then takes this transfer.
void AijMatrix::add_entries(const Transfer& transfer, std::vector<Entry>& entries) const {
  const PhaseSpace& space = subdomain_->space();
  const std::int32_t from = transfer.from_side;
  const std::int32_t upwind = space.surface().sides[from].facet;
  Transit transit(space);
  transfer.for_each_entry([&](int direction, int wave, int to_direction, int to_wave) {
    const double mu = propagation_->wave_in(upwind, wave).attenuation;
    for (const RayTube& tube : transit.tubes(upwind, space.directions().vector(direction))) {
      const int exit = tube.exit - space.first_element(from);
      if (exit < 0 || exit >= space.elements_on(from)) continue;
      const std::int32_t side = space.side_of(upwind, tube.entry);
      const PetscInt column = row_of(side, tube.entry - space.first_element(side), wave, direction);
      if (column < 0) continue;
      const PetscInt row = row_of(transfer.to_side, space.facing(from, exit, transfer.to_side),
                                  to_wave, to_direction);
      const double value = -transfer.weight * tube.share * tube.survival(mu);
      const double kept = through_hubs(side, direction, wave, [&](auto channel, double weight) {
        entries.push_back({row, given_row(channel), weight * value});
      });
      entries.push_back({row, column, kept * value});
    }
  });
}

std::vector<AijMatrix::Entry> AijMatrix::hub_entries() const {
  const PhaseSpace& space = subdomain_->space();
  const Hubs& hubs = propagation_->hubs();
  const auto is_mine = [&](std::int32_t terminal) {
    return subdomain_->terminal_owner(terminal) == subdomain_->comm().rank();
  };
  std::vector<Entry> entries;
  for (const Intake& intake : hubs.intakes()) {
    const Arc arc = space.entering(intake.side);
    for (int wave = 0; is_mine(intake.takes) && wave < space.wave_count(); ++wave) {
      const PetscInt first = first_rows_[intake.side * space.wave_count() + wave];
      for (PetscInt i = 0; i < PetscInt(space.elements_on(intake.side)) * arc.count; ++i) {
        entries.push_back(
            {taken_row(intake.takes * max_waves + wave), first + i, -intake.share[wave]});
      }
    }
  }
  for (std::int32_t from = 0; from < hubs.channel_count(); ++from) {
    const auto [first, shares] = hubs.row(from);
    for (std::int32_t to = first; to < first + std::ssize(shares); ++to) {
      if (is_mine(to / max_waves)) {
        entries.push_back({given_row(to), taken_row(from), -shares[to - first]});
      }
    }
  }
  return entries;
}

void AijMatrix::assemble() {
  const PhaseSpace& space = subdomain_->space();
  const Surface& surface = space.surface();
  std::vector<PetscInt> starts{0};
  std::vector<PetscInt> columns;
  std::vector<double> values;
  // Appends the next `count` rows: these entries, and the identity.
  const auto append = [&](std::vector<Entry>& entries, PetscInt count) {
    const PetscInt first = first_row_ + PetscInt(starts.size()) - 1;
    for (PetscInt row = first; row < first + count; ++row) entries.push_back({row, row, 1});
    starts.resize(starts.size() + count);
    const auto place = [](const Entry& entry) { return std::pair(entry.row, entry.column); };
    std::ranges::sort(entries, {}, place);
    for (std::size_t i = 0; i < entries.size(); ++i) {
      if (i == 0 || place(entries[i]) != place(entries[i - 1])) {
        columns.push_back(entries[i].column);
        values.push_back(0);
      }
      values.back() += entries[i].value;
      starts[entries[i].row - first_row_ + 1] = PetscInt(values.size());
    }
    entries.clear();
  };
  std::vector<Entry> entries;
  std::vector<Transfer> transfers;
  for (const std::int32_t index : subdomain_->facets()) {
    const Facet& facet = surface.facets[index];
    for (std::int32_t side = facet.first_side; side < facet.end_side(); ++side) {
      propagation_->discretise(space, surface.sides[side].edge, transfers);
      for (const Transfer& transfer : transfers) {
        if (transfer.to_side == side) add_entries(transfer, entries);
      }
    }
    append(entries, PetscInt(space.unknowns_of(index)));
  }
  entries = hub_entries();
  append(entries, 2 * PetscInt(subdomain_->channels().size()));

  matrix_ = petsc::matrix_from_rows(subdomain_->comm(), row_count_, starts, columns, values);
}

AijMatrix::AijMatrix(const Subdomain& subdomain, const Propagation& propagation)
    : subdomain_(&subdomain),
      propagation_(&propagation),
      emission_(subdomain.space(), propagation.hubs()) {
  number_unknowns();
  assemble();
  sweep_order_.reserve(row_count_);
  for (const std::int32_t task : schedule_sweep(subdomain, Links(subdomain, propagation)).order) {
    for_each_row(subdomain.task(task),
                 [&](auto, int, int, int, PetscInt row) { sweep_order_.push_back(row); });
  }
  for (const auto row : {&AijMatrix::taken_row, &AijMatrix::given_row}) {
    for (const std::int32_t channel : subdomain.channels()) {
      sweep_order_.push_back((this->*row)(channel)-first_row_);
    }
  }
}

bool AijMatrix::factorise() {
  factors_ = SparseFactors::of(subdomain_->comm(), matrix_);
  return factors_ != nullptr;
}

void AijMatrix::precondition(Vec in, Vec out) {
  ++sweeps_;
  if (factors_) return factors_->solve(in, out);
  Mat block = nullptr;
  petsc::check(MatGetDiagonalBlock(matrix_, &block));
  const PetscInt* starts = nullptr;
  const PetscInt* columns = nullptr;
  double* values = nullptr;
  petsc::check(MatSeqAIJGetCSRAndMemType(block, &starts, &columns, &values, nullptr));
  petsc::check(VecZeroEntries(out));
  const petsc::Entries<const double> right(in);
  const petsc::Entries<double> result(out);
  for (const PetscInt row : sweep_order_) {
    double sum = right[row];
    for (PetscInt i = starts[row]; i < starts[row + 1]; ++i) sum -= values[i] * result[columns[i]];
    result[row] = sum;
  }
}

void AijMatrix::residual(Vec solution, Vec out) {
  subdomain_->comm().check();
  petsc::check(MatMult(matrix_, solution, out));
  petsc::check(VecScale(out, -1));
  const petsc::Entries<double> result(out);
  for (std::int32_t index = 0; index < subdomain_->task_count(); ++index) {
    const Task task = subdomain_->task(index);
    for_each_row(task, [&](std::int32_t side, int element, int direction, int wave, PetscInt row) {
      const std::int32_t port = subdomain_->space().port(side, element);
      if (const double* source = sources_->at(subdomain_->strip(task.facet, port, task.block))) {
        result[row] += source[subdomain_->blocking().lane_of(direction, wave)];
      }
    });
  }
  for (const std::int32_t channel : subdomain_->channels()) {
    result[taken_row(channel) - first_row_] += sources_->taken(channel);
  }
  ++sweeps_;
}

double AijMatrix::visit(Vec solution, const Visitor& visitor, std::span<double> taken) {
  petsc::Vector left;
  subdomain_->comm().check();
  petsc::check(VecDuplicate(solution, left.out()));
  residual(solution, left);
  double unresolved = 0;
  petsc::check(VecSum(left, &unresolved));

  const PhaseSpace& space = subdomain_->space();
  const petsc::Entries<const double> powers(solution);
  std::vector<double> given(taken.size());
  for (const std::int32_t channel : subdomain_->channels()) {
    taken[channel] += powers[taken_row(channel) - first_row_];
    given[channel] = powers[given_row(channel) - first_row_];
  }
  subdomain_->comm().sum_in_place(given);
  const int width = subdomain_->width();
  std::vector<double> inflow;
  for (std::int32_t index = 0; index < subdomain_->task_count(); ++index) {
    const Task task = subdomain_->task(index);
    inflow.assign(std::size_t(space.elements_round(task.facet)) * width, 0);
    for_each_row(task, [&](std::int32_t side, int element, int direction, int wave, PetscInt row) {
      double& power = inflow[(space.first_element(side) + element) * width +
                             subdomain_->blocking().lane_of(direction, wave)];
      const double kept = through_hubs(side, direction, wave, [&](auto channel, double weight) {
        power += weight * given[channel];
      });
      power += kept * powers[row];
    });
    visitor({task.facet, subdomain_->directions_of(task.block), space.wave_count(), inflow.data(),
             width});
  }
  return unresolved;
}

}  // namespace rayflow
