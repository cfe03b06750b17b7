#include "solver/sweep/sweeper.hpp"

#include <algorithm>
#include <new>

namespace rayflow {
namespace {

constexpr int sweep_tag = 2;

template <typename Real>
hwy::AlignedFreeUniquePtr<Real[]> aligned_zeros(std::size_t count) {
  auto values = hwy::AllocateAligned<Real>(count);
  if (!values) throw std::bad_alloc();
  std::fill_n(values.get(), count, Real{0});
  return values;
}

}  // namespace

template <typename Real>
Sweeper<Real>::Sweeper(const CompiledSweep& compiled, TransitTable<Real> transit)
    : compiled_(&compiled),
      transit_(std::move(transit)),
      workspace_(aligned_zeros<Real>(compiled.program.workspace_size)),
      inflow_(aligned_zeros<Real>(compiled.program.inflow_size + compiled.subdomain.width())),
      taken_lanes_(compiled.program.terminals.size() * compiled.subdomain.width()),
      given_lanes_(taken_lanes_.size()),
      taken_(compiled.hubs.channel_count()),
      given_(taken_.size()) {
  for (const Stage& stage : compiled.program.stages) {
    receives_.resize(receives_.size() + stage.receives.size());
    sends_.resize(sends_.size() + stage.sends.size());
  }
}

/// Turns what the hubs took in the last sweep into what they give in this one.
template <typename Real>
void Sweeper<Real>::give(const Real* taken) {
  const Subdomain& subdomain = compiled_->subdomain;
  std::ranges::fill(taken_, 0.0);
  for (const std::int32_t channel : subdomain.channels()) taken_[channel] = *taken++;
  subdomain.comm().sum_in_place(taken_);
  compiled_->hubs.pass_on(taken_, given_);
  const int waves = subdomain.blocking().waves;
  auto lanes = given_lanes_.begin();
  for (const std::int32_t terminal : compiled_->program.terminals) {
    for (int wave = 0; wave < waves; ++wave) {
      const std::int32_t channel = terminal * max_waves + wave;
      const auto power = Real(given_[channel] * compiled_->emission.scale(channel));
      for (int lane = wave; lane < subdomain.width(); lane += waves) lanes[lane] = power;
    }
    lanes += subdomain.width();
  }
  std::ranges::fill(taken_lanes_, Real{0});
}

template <typename Real>
void Sweeper<Real>::take(Real* taken, const SourceVector* sources, double source_scale) {
  const Subdomain& subdomain = compiled_->subdomain;
  const int waves = subdomain.blocking().waves;
  std::ranges::fill(taken_, 0.0);
  auto lanes = taken_lanes_.begin();
  for (const std::int32_t terminal : compiled_->program.terminals) {
    for (int wave = 0; wave < waves; ++wave) {
      for (int lane = wave; lane < subdomain.width(); lane += waves) {
        taken_[terminal * max_waves + wave] += lanes[lane];
      }
    }
    lanes += subdomain.width();
  }
  subdomain.comm().sum_in_place(taken_);
  for (const std::int32_t channel : subdomain.channels()) {
    *taken++ =
        Real(taken_[channel] + (sources != nullptr ? source_scale * sources->taken(channel) : 0));
  }
}

template <typename Real>
void Sweeper<Real>::sweep(const SourceVector* sources, const Visitor* visitor,
                          double source_scale) {
  const Program& program = compiled_->program;
  const Communicator& comm = compiled_->subdomain.comm();
  const int width = compiled_->subdomain.width();
  Real* channels = values().data() + program.lagged_size;
  if (!compiled_->hubs.empty()) give(channels);

  // The other ranks wait for this one's messages, so a visitor's failure waits for the end.
  std::exception_ptr failure;
  const Visitor guarded_visitor = [&](const FacetField& field) {
    try {
      if (!failure) (*visitor)(field);
    } catch (...) {
      failure = std::current_exception();
    }
  };
  Sweep<Real> state{&compiled_->subdomain,
                    &transit_,
                    &program.mix_rows,
                    sources,
                    source_scale,
                    visitor != nullptr ? &guarded_visitor : nullptr,
                    workspace_.get(),
                    inflow_.get(),
                    taken_lanes_.data(),
                    given_lanes_.data(),
                    program.batches.data(),
                    program.steps.data(),
                    program.gathers.data(),
                    program.targets.data(),
                    program.row_gathers.data(),
                    program.hub_visits.data(),
                    program.outlets.data(),
                    program.copies.data(),
                    transit_.entry_counts.data(),
                    transit_.entries.data(),
                    transit_.shares.data()};

  comm.check();
  MPI_Datatype type = std::is_same_v<Real, float> ? MPI_FLOAT : MPI_DOUBLE;
  MPI_Request* request = receives_.data();
  for (const Stage& stage : program.stages) {
    for (const auto [rank, first, count] : stage.receives) {
      MPI_Irecv(&workspace_[program.inbox + first * width], count * width, type, rank, sweep_tag,
                comm.get(), request++);
    }
  }
  MPI_Request* awaited = receives_.data();
  request = sends_.data();
  for (const Stage& stage : program.stages) {
    advance(state, program.steps.data() + stage.end);
    for (const auto [rank, first, count] : stage.sends) {
      MPI_Isend(&workspace_[program.outbox + first * width], count * width, type, rank, sweep_tag,
                comm.get(), request++);
    }
    MPI_Waitall(int(stage.receives.size()), awaited, MPI_STATUSES_IGNORE);
    awaited += stage.receives.size();
  }
  for (const Copy& copy : program.ghost_copies) {
    std::copy_n(&workspace_[copy.from], copy.count, &workspace_[copy.to]);
  }
  MPI_Waitall(int(sends_.size()), sends_.data(), MPI_STATUSES_IGNORE);
  if (failure) std::rethrow_exception(failure);
  if (!compiled_->hubs.empty()) take(channels, sources, source_scale);
}

template class Sweeper<float>;
template class Sweeper<double>;

}  // namespace rayflow
