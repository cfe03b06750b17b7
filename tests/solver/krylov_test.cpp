// What the Krylov solve does when it stalls, on a system with a closed form.
#include "solver/krylov.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "parallel/runtime.hpp"
#include "rayflow/error.hpp"
#include "solver/sparse_factors.hpp"

namespace rayflow {
namespace {

using petsc::check;

constexpr PetscInt ring_size = 2000;
constexpr double passed_share = 0.99999;

/// Each unknown of a ring passes nearly all its power to its two neighbours, and the first is given
/// 1 W. Power spreads by one place in a product, so a solve without a preconditioner stalls.
class Ring final : public LinearSystem {
 public:
  Ring(const Communicator& comm, bool may_factorise) : comm_(&comm), may_factorise_(may_factorise) {
    check(MatCreateAIJ(comm.get(), PETSC_DECIDE, PETSC_DECIDE, ring_size, ring_size, 3, nullptr, 2,
                       nullptr, matrix_.out()));
    check(MatGetOwnershipRange(matrix_, &first_, &end_));
    for (PetscInt row = first_; row < end_; ++row) {
      check(MatSetValue(matrix_, row, row, 1, INSERT_VALUES));
      for (const PetscInt column : {(row + 1) % ring_size, (row + ring_size - 1) % ring_size})
        check(MatSetValue(matrix_, row, column, -passed_share / 2, INSERT_VALUES));
    }
    check(MatAssemblyBegin(matrix_, MAT_FINAL_ASSEMBLY));
    check(MatAssemblyEnd(matrix_, MAT_FINAL_ASSEMBLY));
  }

  [[nodiscard]] Mat matrix() const override { return matrix_; }
  [[nodiscard]] bool can_strengthen() const override { return may_factorise_ && !factors_; }
  void strengthen() override { factors_ = SparseFactors::of(*comm_, matrix_); }

  void precondition(Vec in, Vec out) override {
    ++sweeps_;
    factors_ ? factors_->solve(in, out) : LinearSystem::precondition(in, out);
  }

  void residual(Vec solution, Vec out) override {
    check(MatMult(matrix_, solution, out));
    check(VecScale(out, -1));
    const petsc::Entries<double> values(out);
    if (first_ == 0) values[0] += 1;
  }

  /// The power falls by one ratio at each step from the source, both ways round.
  void check_solution(Vec solution) const {
    const double root = std::sqrt(1 - passed_share * passed_share);
    const double ratio = (1 - root) / passed_share;
    const petsc::Entries<const double> values(solution);
    for (PetscInt i = first_; i < end_; ++i) {
      const double exact = (std::pow(ratio, i) + std::pow(ratio, ring_size - i)) /
                           (root * (1 - std::pow(ratio, ring_size)));
      BOOST_CHECK_CLOSE_FRACTION(values[i - first_], exact, 1e-6);
    }
  }

 private:
  const Communicator* comm_;
  bool may_factorise_;
  petsc::Matrix matrix_;
  PetscInt first_ = 0, end_ = 0;
  std::unique_ptr<SparseFactors> factors_;
};

BOOST_AUTO_TEST_CASE(a_solve_that_stalls_turns_to_the_stronger_preconditioner) {
  const Runtime runtime;
  const Communicator comm(MPI_COMM_WORLD);
  const KrylovSettings settings{.tolerance = 1e-9, .max_iterations = 100};
  Ring plain(comm, false);
  BOOST_CHECK_THROW(solve_system(comm, plain, settings), NotConverged);

  Ring ring(comm, true);
  ring.check_solution(solve_system(comm, ring, settings).values);
}

}  // namespace
}  // namespace rayflow
