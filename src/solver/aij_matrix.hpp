// I - B with every entry stored, for PETSc's preconditioners and viewers.
#pragma once

#include <vector>

#include "solver/sparse_factors.hpp"
#include "solver/transport_matrix.hpp"
#include "transport/hub_emission.hpp"

namespace rayflow {

/// Rows are the paper's unknowns, in watts: rank by rank, then in the order of the mesh, then by
/// wave type, port and direction. After them a rank has two rows for each of its hubs' channels:
/// what it takes and what it gives. Each rank assembles its own.
class AijMatrix final : public TransportMatrix {
 public:
  /// Collective. The arguments must outlive the matrix.
  AijMatrix(const Subdomain& subdomain, const Propagation& propagation);

  [[nodiscard]] Mat matrix() const override { return matrix_; }
  /// Gauss-Seidel on this rank's rows, in the order of a sweep.
  void precondition(Vec in, Vec out) override;
  void residual(Vec solution, Vec out) override;
  double visit(Vec solution, const Visitor& visitor, std::span<double> taken) override;

  /// Collective. Makes the preconditioner exact, if that is cheap, and returns whether it is.
  bool factorise();

 private:
  struct Entry {
    PetscInt row, column;
    double value;
  };

  void number_unknowns();
  /// The global row, or -1 if the direction does not enter.
  [[nodiscard]] PetscInt row_of(std::int32_t side, int element, int wave, int direction) const;
  [[nodiscard]] PetscInt taken_row(std::int32_t channel) const {
    return terminal_rows_[channel / max_waves] + 2 * (channel % max_waves);
  }
  [[nodiscard]] PetscInt given_row(std::int32_t channel) const { return taken_row(channel) + 1; }

  /// Calls visit(side, element of the side, direction, wave, local row) for a task's unknowns.
  void for_each_row(const Task& task, auto visit) const;
  /// What crosses a facet is its unknown, less what hubs take, plus what they give. Returns the
  /// share that is kept, and calls visit(channel, weight) for the rest.
  double through_hubs(std::int32_t side, int direction, int wave, auto visit) const;

  void add_entries(const Transfer& transfer, std::vector<Entry>& entries) const;
  [[nodiscard]] std::vector<Entry> hub_entries() const;
  void assemble();

  const Subdomain* subdomain_;
  const Propagation* propagation_;
  HubEmission emission_;
  std::vector<PetscInt> first_rows_;     ///< sides by wave types
  std::vector<PetscInt> terminal_rows_;  ///< the first of each terminal
  PetscInt first_row_ = 0;               ///< this rank's
  PetscInt row_count_ = 0;
  std::vector<PetscInt> sweep_order_;  ///< local rows
  petsc::Matrix matrix_;
  std::unique_ptr<SparseFactors> factors_;
};

}  // namespace rayflow
