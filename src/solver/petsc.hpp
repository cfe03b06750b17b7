// Owners for PETSc's handles, and its error codes as exceptions.
#pragma once

#include <petscksp.h>

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "parallel/communicator.hpp"

namespace rayflow::petsc {

namespace detail {

// These name the parameter types that differ between versions of PETSc. They are never called.
template <typename Text>
Text specific_text(PetscErrorCode (*)(PetscErrorCode, const char**, Text*));
template <typename Function>
Function shell_operation(PetscErrorCode (*)(Mat, MatOperation, Function));

}  // namespace detail

/// PETSc's own words for its last error.
inline std::string message(PetscErrorCode code) {
  const char* general = nullptr;
  decltype(detail::specific_text(PetscErrorMessage)) specific = nullptr;
  PetscErrorMessage(code, &general, &specific);
  if (specific != nullptr && *specific != '\0') return specific;
  return general != nullptr ? general : "unknown error";
}

inline void check(PetscErrorCode code) {
  if (code != 0) throw std::runtime_error("PETSc: " + message(code));
}

/// Destruction is collective.
template <typename Handle, PetscErrorCode (*Destroy)(Handle*)>
class Owner {
 public:
  Owner() = default;
  Owner(Owner&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  Owner& operator=(Owner&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Owner() { Destroy(&handle_); }

  operator Handle() const { return handle_; }  // NOLINT(google-explicit-constructor)
  /// For the call that creates the object.
  Handle* out() { return &handle_; }

 private:
  Handle handle_ = nullptr;
};

using Vector = Owner<Vec, VecDestroy>;
using Matrix = Owner<Mat, MatDestroy>;
using Krylov = Owner<KSP, KSPDestroy>;
using IndexSet = Owner<IS, ISDestroy>;
using Scatter = Owner<VecScatter, VecScatterDestroy>;

/// Collective. A distributed matrix from this rank's rows in compressed form. This rank holds
/// `local_columns` entries of the vectors that it multiplies.
inline Matrix matrix_from_rows(const Communicator& comm, PetscInt local_columns,
                               const std::vector<PetscInt>& starts,
                               const std::vector<PetscInt>& columns,
                               const std::vector<double>& values) {
  Matrix matrix;
  comm.check();
  check(MatCreate(comm.get(), matrix.out()));
  check(MatSetSizes(matrix, PetscInt(starts.size() - 1), local_columns, PETSC_DETERMINE,
                    PETSC_DETERMINE));
  check(MatSetType(matrix, MATAIJ));
  // Each of these acts only on its own type of matrix.
  check(MatSeqAIJSetPreallocationCSR(matrix, starts.data(), columns.data(), values.data()));
  check(MatMPIAIJSetPreallocationCSR(matrix, starts.data(), columns.data(), values.data()));
  return matrix;
}

/// Lends a vector's local entries, as `const double` or `double`.
template <typename Scalar>
class Entries {
 public:
  explicit Entries(Vec vector) : vector_(vector) {
    if constexpr (std::is_const_v<Scalar>) {
      check(VecGetArrayRead(vector_, &data_));
    } else {
      check(VecGetArray(vector_, &data_));
    }
  }
  Entries(const Entries&) = delete;
  Entries& operator=(const Entries&) = delete;
  ~Entries() {
    if constexpr (std::is_const_v<Scalar>) {
      VecRestoreArrayRead(vector_, &data_);
    } else {
      VecRestoreArray(vector_, &data_);
    }
  }

  [[nodiscard]] Scalar* data() const { return data_; }
  Scalar& operator[](std::size_t index) const { return data_[index]; }

 private:
  Vec vector_;
  Scalar* data_ = nullptr;
};

/// Runs a callback's body for PETSc, through whose C frames no exception may pass. An exception
/// becomes PETSc's error, with the same text.
template <typename Body>
PetscErrorCode guarded(Body&& body) noexcept {
  try {
    std::forward<Body>(body)();
    return PetscErrorCode{};
  } catch (const std::exception& error) {
    return PetscError(PETSC_COMM_SELF, __LINE__, "callback", __FILE__, PETSC_ERR_LIB,
                      PETSC_ERROR_INITIAL, "%s", error.what());
  }
}

/// Collective. If the body fails on any rank, PETSc's call ends on all of them, and the agree()
/// round that call throws the body's error.
template <typename Body>
PetscErrorCode guarded(const Communicator& comm, Body&& body) noexcept {
  return guarded([&] { comm.agree(std::forward<Body>(body)); });
}

/// Gives a shell matrix its product with a vector.
inline void set_product(Mat shell, PetscErrorCode (*multiply)(Mat, Vec, Vec)) {
  using Operation = decltype(detail::shell_operation(MatShellSetOperation));
  // Compilers let a function be cast to another type without a warning only by way of this one.
  const auto untyped = reinterpret_cast<void (*)()>(multiply);
  check(MatShellSetOperation(shell, MATOP_MULT, reinterpret_cast<Operation>(untyped)));
}

inline bool has_option(const char* name) {
  PetscBool found = PETSC_FALSE;
  check(PetscOptionsHasName(nullptr, nullptr, name, &found));
  return found == PETSC_TRUE;
}

}  // namespace rayflow::petsc
