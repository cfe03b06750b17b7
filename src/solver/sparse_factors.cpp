#include "solver/sparse_factors.hpp"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <algorithm>
#include <optional>
#include <vector>

#include "parallel/memory.hpp"

namespace rayflow {
namespace {

using petsc::check;

/// Bounds on the entries of one factor, and on the products that it takes: a second or two.
constexpr double most_entries = 2e7;
constexpr double most_products = 2e9;
constexpr double bytes_per_entry = 2 * (sizeof(double) + sizeof(PetscInt));

using Pattern = Eigen::SparseMatrix<float>;

/// Of the matrix plus its transpose.
Pattern pattern_of(Mat matrix) {
  PetscInt size = 0;
  check(MatGetSize(matrix, &size, nullptr));
  const PetscInt* starts = nullptr;
  const PetscInt* columns = nullptr;
  check(MatSeqAIJGetCSRAndMemType(matrix, &starts, &columns, nullptr, nullptr));
  std::vector<Eigen::Triplet<float>> entries;
  for (PetscInt row = 0; row < size; ++row) {
    for (PetscInt i = starts[row]; i < starts[row + 1]; ++i) {
      entries.emplace_back(int(row), int(columns[i]), 1.0F);
      entries.emplace_back(int(columns[i]), int(row), 1.0F);
    }
  }
  Pattern pattern(size, size);
  pattern.setFromTriplets(entries.begin(), entries.end());
  return pattern;
}

/// The rows in the order of least degree, which keeps the factors small.
std::vector<PetscInt> order_of(const Pattern& pattern) {
  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> order;
  Eigen::AMDOrdering<int>()(pattern.selfadjointView<Eigen::Lower>(), order);
  return {order.indices().begin(), order.indices().end()};
}

/// Bounds the entries of one factor, by walking the elimination tree. Gives up, and returns
/// nothing, once the factors are too dear.
std::optional<double> count_entries(const Pattern& pattern, const std::vector<PetscInt>& order) {
  const auto size = int(order.size());
  std::vector<int> places(size);
  for (int place = 0; place < size; ++place) places[order[place]] = place;
  std::vector<int> parents(size, -1);
  std::vector<int> last_rows(size);
  std::vector<int> heights(size);  // of the factor's columns
  double entries = size;
  double products = 0;
  for (int row = 0; row < size; ++row) {
    last_rows[row] = row;
    for (Pattern::InnerIterator entry(pattern, order[row]); entry; ++entry) {
      for (int column = places[entry.index()]; column < row && last_rows[column] != row;
           column = parents[column]) {
        if (parents[column] < 0) parents[column] = row;
        last_rows[column] = row;
        ++entries;
        products += 2 * heights[column]++;
      }
    }
    if (entries > most_entries || products > most_products) return std::nullopt;
  }
  return entries;
}

}  // namespace

std::unique_ptr<SparseFactors> SparseFactors::of(const Communicator& comm, Mat matrix) {
  auto result = std::make_unique<SparseFactors>();
  result->comm_ = &comm;
  petsc::Matrix whole;
  comm.check();
  check(MatCreateRedundantMatrix(matrix, comm.size(), PETSC_COMM_SELF, MAT_INITIAL_MATRIX,
                                 whole.out()));
  const Pattern pattern = pattern_of(whole);
  const std::vector<PetscInt> order = order_of(pattern);
  const std::optional<double> entries = count_entries(pattern, order);
  if (!entries || memory_shortage(comm, bytes_per_entry * *entries, 0)) return nullptr;
  petsc::IndexSet rows;
  check(ISCreateGeneral(PETSC_COMM_SELF, PetscInt(order.size()), order.data(), PETSC_COPY_VALUES,
                        rows.out()));
  check(ISSetPermutation(rows));

  // The matrix is diagonally dominant, so it needs no pivoting.
  MatFactorInfo options;
  check(MatFactorInfoInitialize(&options));
  options.fill = 5;
  options.zeropivot = 1e-13;
  check(MatGetFactor(whole, MATSOLVERPETSC, MAT_FACTOR_LU, result->factors_.out()));
  check(MatLUFactorSymbolic(result->factors_, whole, rows, rows, &options));
  check(MatLUFactorNumeric(result->factors_, whole, &options));
  MatFactorError failure = MAT_FACTOR_NOERROR;
  check(MatFactorGetError(result->factors_, &failure));
  if (comm.any(failure != MAT_FACTOR_NOERROR)) return nullptr;

  petsc::Vector shared;
  check(MatCreateVecs(matrix, shared.out(), nullptr));
  check(VecScatterCreateToAll(shared, result->to_all_.out(), result->whole_in_.out()));
  check(VecDuplicate(result->whole_in_, result->whole_out_.out()));
  return result;
}

void SparseFactors::solve(Vec in, Vec out) const {
  comm_->check();
  check(VecScatterBegin(to_all_, in, whole_in_, INSERT_VALUES, SCATTER_FORWARD));
  check(VecScatterEnd(to_all_, in, whole_in_, INSERT_VALUES, SCATTER_FORWARD));
  check(MatSolve(factors_, whole_in_, whole_out_));
  PetscInt first = 0;
  PetscInt end = 0;
  check(VecGetOwnershipRange(out, &first, &end));
  const petsc::Entries<const double> all(whole_out_);
  std::copy(all.data() + first, all.data() + end, petsc::Entries<double>(out).data());
}

}  // namespace rayflow
