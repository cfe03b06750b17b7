// Linked into the programs of the sanitize preset, to excuse Open MPI's own leaks. All else between
// the start and the end of MPI is still checked, the allocations of PETSc and HDF5 too.
#include <mpi.h>

extern "C" {

void __lsan_disable();
void __lsan_enable();

int MPI_Init(int* argc, char*** argv) {
  __lsan_disable();
  const int status = PMPI_Init(argc, argv);
  __lsan_enable();
  return status;
}

int MPI_Init_thread(int* argc, char*** argv, int required, int* provided) {
  __lsan_disable();
  const int status = PMPI_Init_thread(argc, argv, required, provided);
  __lsan_enable();
  return status;
}

int MPI_Finalize() {
  __lsan_disable();
  const int status = PMPI_Finalize();
  __lsan_enable();
  return status;
}

/// Open MPI leaks the first on a thread of PMIx's, and the others in collective writes.
const char* __lsan_default_suppressions() {
  return "leak:pmix_hash_fetch\nleak:mca_common_ompio_set_aggregator_props\nleak:mca_io_romio";
}

/// Keeps MPI's plug-ins loaded, or a leak's stack would have no names to match.
int dlclose(void*) noexcept {
  return 0;
}

}  // extern "C"
