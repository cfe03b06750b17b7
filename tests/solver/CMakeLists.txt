rayflow_mpi_test(solver SOURCES krylov_test.cpp matrices_test.cpp sampler_test.cpp USES rayflow_solver)
