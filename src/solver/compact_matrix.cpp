#include "solver/compact_matrix.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rayflow {

CompactMatrix::CompactMatrix(const Subdomain& subdomain, const Propagation& propagation,
                             Pooling pooling)
    : CompactMatrix(subdomain, propagation, pooling, Links(subdomain, propagation)) {}

CompactMatrix::CompactMatrix(const Subdomain& subdomain, const Propagation& propagation,
                             Pooling pooling, const Links& links)
    : propagation_(&propagation),
      pooling_(pooling),
      compiled_{subdomain, propagation.hubs(), HubEmission(subdomain.space(), propagation.hubs()),
                Program(subdomain, links, propagation.hubs(), schedule_sweep(subdomain, links))},
      exact_(compiled_, {subdomain, propagation, compiled_.program}),
      rounded_(compiled_, TransitTable<float>(exact_.transit())),
      units_(compiled_.size(), 1) {
  rebalance_.emplace(subdomain, propagation, links, compiled_.program, pooling_);
  subdomain.comm().check();
  petsc::check(MatCreateShell(subdomain.comm().get(), compiled_.size(), compiled_.size(),
                              PETSC_DETERMINE, PETSC_DETERMINE, this, matrix_.out()));
  petsc::set_product(matrix_, multiply);
}

PetscErrorCode CompactMatrix::multiply(Mat matrix, Vec in, Vec out) {
  CompactMatrix* self = nullptr;
  PetscCall(MatShellGetContext(matrix, &self));
  return petsc::guarded(self->compiled_.subdomain.comm(), [&] {
    const petsc::Entries<const double> factor(in);
    const petsc::Entries<double> product(out);
    self->is_single_ ? self->multiply(self->rounded_, factor.data(), product.data())
                     : self->multiply(self->exact_, factor.data(), product.data());
  });
}

template <typename Real>
void CompactMatrix::multiply(Sweeper<Real>& sweeper, const double* in, double* out) {
  const std::span<Real> values = sweeper.values();
  std::copy_n(in, values.size(), values.begin());
  sweeper.sweep(nullptr, nullptr);
  ++sweeps_;
  for (std::size_t i = 0; i < values.size(); ++i)
    out[i] = (double(Real(in[i])) - values[i]) / units_[i];
}

template <typename Real>
void CompactMatrix::smooth(Sweeper<Real>& sweeper, const double* in, double* out) {
  const std::span<Real> values = sweeper.values();
  std::copy_n(out, values.size(), values.begin());
  for (int left = smoothing_sweeps_; left > 0; --left) {
    sweeper.sweep(nullptr, nullptr);
    ++sweeps_;
    for (std::size_t i = 0; left > 1 && i < values.size(); ++i)
      values[i] += Real(units_[i] * in[i]);
  }
  for (std::size_t i = 0; i < values.size(); ++i) out[i] = units_[i] * in[i] + values[i];
}

void CompactMatrix::precondition(Vec in, Vec out) {
  const petsc::Entries<const double> residual(in);
  const petsc::Entries<double> correction(out);
  rebalance_->apply(residual.data(), units_.data(), correction.data());
  if (smoothing_sweeps_ == 0) return;
  is_single_ ? smooth(rounded_, residual.data(), correction.data())
             : smooth(exact_, residual.data(), correction.data());
}

void CompactMatrix::first_residual(Vec zero, Vec out, double power) {
  if (!is_single_) return residual(zero, out);
  const std::span<float> values = rounded_.values();
  std::ranges::fill(values, 0.0F);
  rounded_.sweep(sources_, nullptr, 1 / power);
  ++sweeps_;
  const petsc::Entries<double> given(out);
  for (std::size_t i = 0; i < values.size(); ++i) given[i] = power * values[i] / units_[i];
}

double CompactMatrix::power_in(Vec residual) const {
  const petsc::Entries<const double> values(residual);
  return compiled_.subdomain.comm().sum(
      std::transform_reduce(units_.begin(), units_.end(), values.data(), 0.0, std::plus(),
                            [](double unit, double value) { return unit * std::abs(value); }));
}

void CompactMatrix::use_relative_units(Vec residual) {
  units_ = rebalance_->relative_levels();
  const petsc::Entries<double> values(residual);
  for (std::size_t i = 0; i < units_.size(); ++i) values[i] /= units_[i];
}

void CompactMatrix::restart() {
  std::ranges::fill(units_, 1.0F);
  smoothing_sweeps_ = 0;
}

void CompactMatrix::strengthen() {
  pooling_ = Pooling::by_direction;
  rebalance_.reset();
  rebalance_.emplace(compiled_.subdomain, *propagation_, Links(compiled_.subdomain, *propagation_),
                     compiled_.program, pooling_);
}

void CompactMatrix::residual(Vec solution, Vec out) {
  const petsc::Entries<const double> old(solution);
  const std::span<double> renewed = exact_.values();
  std::copy_n(old.data(), renewed.size(), renewed.begin());
  exact_.sweep(sources_, nullptr);
  const petsc::Entries<double> change(out);
  for (std::size_t i = 0; i < renewed.size(); ++i) change[i] = (renewed[i] - old[i]) / units_[i];
  ++sweeps_;
}

double CompactMatrix::visit(Vec solution, const Visitor& visitor, std::span<double> taken) {
  const petsc::Entries<const double> old(solution);
  const std::span<double> renewed = exact_.values();
  std::copy_n(old.data(), renewed.size(), renewed.begin());
  exact_.sweep(sources_, &visitor);
  double unresolved = 0;
  std::int32_t i = 0;
  for (const double share : compiled_.program.lagged_shares) {
    unresolved += share * (renewed[i] - old[i]);
    ++i;
  }
  for (const std::int32_t channel : compiled_.subdomain.channels()) {
    taken[channel] += old[i];
    unresolved += renewed[i] - old[i];
    ++i;
  }
  return compiled_.subdomain.comm().sum(unresolved);
}

}  // namespace rayflow
