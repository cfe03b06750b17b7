// How much memory this machine can still give, and how much this process has taken.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "parallel/communicator.hpp"

namespace rayflow {

/// Bytes that the processes of this node may yet take between them: what the system has available,
/// or less under the control group of a container or a batch job. Not collective.
/// The kernel's files are read under `root`.
double available_memory(const std::filesystem::path& root = "/");

/// Collective. This rank will need `bytes` in all, of which it has `held` already. If a node lacks
/// the room for its ranks, every rank gets the words that say so.
std::optional<std::string> memory_shortage(const Communicator& comm, double bytes, double held,
                                           double available = available_memory());

/// The most bytes that this process has held at once.
double peak_memory();

/// Makes the whole process use freed memory again rather than return it to the system, which takes
/// about a second for each gigabyte that it hands out anew. For programs, not for the library.
void keep_freed_memory();

}  // namespace rayflow
