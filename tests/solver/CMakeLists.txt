rayflow_mpi_test(solver SOURCES matrices_test.cpp sampler_test.cpp USES rayflow_solver)
