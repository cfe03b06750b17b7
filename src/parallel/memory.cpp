#include "parallel/memory.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <limits>
#include <optional>
#include <string>

#include "core/text.hpp"

namespace rayflow {
namespace {

namespace fs = std::filesystem;

/// The number after `label` in a file of the kernel; without a label, its first word.
std::optional<double> figure_in(const fs::path& path, std::string_view label = {}) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    std::string_view rest = line;
    if (label.empty() || take_word(rest) == label) return parse_real(take_word(rest));
  }
  return std::nullopt;
}

/// The least room in a control group and those above it. Cached files give way, so do not count.
double room_in_group(const fs::path& root, fs::path group, const char* limit_file,
                     const char* resident_label) {
  double room = std::numeric_limits<double>::infinity();
  for (group = group.relative_path();; group = group.parent_path()) {
    if (const std::optional<double> limit = figure_in(root / group / limit_file)) {
      const double resident = figure_in(root / group / "memory.stat", resident_label).value_or(0);
      room = std::min(room, *limit - resident);
    }
    if (group.empty()) return room;
  }
}

}  // namespace

double available_memory(const fs::path& root) {
#ifdef __GLIBC__
  malloc_trim(0);  // or what keep_freed_memory() holds would count as taken
#endif
  const std::optional<double> kibibytes = figure_in(root / "proc/meminfo", "MemAvailable:");
  double bytes = kibibytes ? 1024 * *kibibytes
                           : static_cast<double>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    // hierarchy:controllers:path, and the path may hold colons of its own.
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    const fs::path mount = root / "sys/fs/cgroup" / controllers;
    const fs::path group = line.substr(second + 1);
    if (controllers.empty()) {
      bytes = std::min(bytes, room_in_group(mount, group, "memory.max", "anon"));
    } else if (("," + controllers + ",").find(",memory,") != std::string::npos) {
      bytes = std::min(bytes, room_in_group(mount, group, "memory.limit_in_bytes", "total_rss"));
    }
  }
  return std::max(bytes, 0.0);
}

std::optional<std::string> memory_shortage(const Communicator& comm, double bytes, double held,
                                           double available) {
  const Communicator node = comm.same_node();
  const double needed = node.sum(bytes);
  const double room = available + node.sum(held);  // what is held is no longer available
  const double worst = comm.max(needed - room);
  if (worst <= 0) return std::nullopt;

  constexpr double gibibyte = 1 << 30;
  const bool is_worst = needed - room == worst;
  const double needed_there = comm.max(is_worst ? needed : 0);
  return fmt::format("the solve needs about {:.2f} GiB on a node that has {:.2f} GiB",
                     needed_there / gibibyte, (needed_there - worst) / gibibyte);
}

double peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024.0 * static_cast<double>(usage.ru_maxrss);
}

void keep_freed_memory() {
#ifdef __GLIBC__
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
#endif
}

}  // namespace rayflow
