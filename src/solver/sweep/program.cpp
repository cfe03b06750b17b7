#include "solver/sweep/program.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <utility>

namespace rayflow {
namespace {

constexpr std::int32_t nowhere = -1;
constexpr std::int32_t unplaced = std::numeric_limits<std::int32_t>::min();

/// A batch's inflow is kept within so many values, and so in the fastest cache.
constexpr int batch_values = 2048;

/// What becomes of a strip's outflow. Times count batches.
struct Life {
  std::int32_t ready = 0;                         ///< the first time at which it can be read
  std::int32_t last_read = nowhere;               ///< among the reads that are not lagged
  std::int32_t address = nowhere;                 ///< in the workspace
  std::int32_t lagged = unplaced;                 ///< of lane 0, among the lagged values
  std::uint8_t low = Blocking::widest, high = 0;  ///< the lanes that are lagged
  bool sent = false;

  [[nodiscard]] bool is_lagged() const { return low < high; }
};

template <typename Entry>
void move_to_end(std::vector<Entry>& entries, std::vector<Entry>& list) {
  list.insert(list.end(), entries.begin(), entries.end());
  entries.clear();
}

class Compiler {
 public:
  Compiler(const Subdomain& subdomain, const Links& links, const Hubs& hubs,
           const Schedule& schedule, Program& program)
      : subdomain_(subdomain),
        links_(links),
        hubs_(hubs),
        schedule_(schedule),
        program_(program),
        packer_(links.mixes, program.mix_rows),
        width_(subdomain.width()),
        lives_(subdomain.strip_count() + links.ghosts.size()),
        steps_(plan_steps(subdomain)),
        has_intakes_(subdomain.facets().size()),
        terminal_places_(hubs.terminal_count(), nowhere) {
    for (const Intake& intake : hubs.intakes()) {
      const std::int32_t facet = subdomain.space().surface().sides[intake.side].facet;
      if (subdomain.owns(facet)) has_intakes_[subdomain.local_facet(facet)] = true;
    }
  }

  void run() {
    cut_batches();
    find_lives();
    lay_out_workspace();
    for (std::int32_t time = 0; time + 1 < std::ssize(batch_starts_); ++time) add_batch(time);
    for (const std::int32_t ghost : schedule_.received)
      keep_lagged(lives_[ghost], program_.ghost_copies);
    extend(program_.workspace_size, width_);
  }

 private:
  static std::int32_t extend(std::int32_t& size, std::size_t count) {
    if (size + count > std::numeric_limits<std::int32_t>::max()) {
      throw std::runtime_error("one rank's part of the sweep is too large; use more ranks");
    }
    return std::exchange(size, std::int32_t(size + count));
  }

  void cut_batches() {
    std::int32_t place = 0;
    for (const std::int32_t end : schedule_.wavefront_ends) {
      for (std::int32_t values = 0; place < end; ++place) {
        const int own = width_ * steps_[schedule_.order[place]].elements;
        if (values == 0 || values + own > batch_values) {
          batch_starts_.push_back(place);
          values = 0;
        }
        values += own;
        program_.inflow_size = std::max(program_.inflow_size, values);
      }
    }
    batch_starts_.push_back(place);
  }

  [[nodiscard]] std::span<const std::int32_t> tasks_at(std::int32_t time) const {
    if (time + 1 >= std::ssize(batch_starts_)) return {};
    return std::span(schedule_.order)
        .subspan(batch_starts_[time], batch_starts_[time + 1] - batch_starts_[time]);
  }

  void find_lives() {
    std::vector<std::int32_t> times(schedule_.order.size());
    for (std::int32_t time = 0; time + 1 < std::ssize(batch_starts_); ++time) {
      for (const std::int32_t index : tasks_at(time)) times[index] = time;
    }
    for (std::int32_t index = 0; index < std::ssize(times); ++index) {
      for (auto [strip, end] = subdomain_.strips_of(index); strip < end; ++strip) {
        lives_[strip].ready = times[index] + 1;
      }
    }
    for (const Stage& stage : schedule_.stages) {
      const auto end =
          std::int32_t(std::ranges::lower_bound(batch_starts_, stage.end) - batch_starts_.begin());
      for (const Message& message : stage.receives) {
        for (std::int32_t i = message.first; i < message.first + message.count; ++i) {
          lives_[schedule_.received[i]].ready = end;
        }
      }
    }
    for (std::int32_t index = 0; index < std::ssize(times); ++index) {
      for (const Link& link : links_.into(index)) {
        Life& life = lives_[link.strip];
        if (times[index] >= life.ready) {
          life.last_read = std::max(life.last_read, times[index]);
        } else {
          life.low = std::min(life.low, std::uint8_t(link.lowest_lane()));
          life.high = std::max(life.high, std::uint8_t(link.lowest_lane() + link.count));
        }
      }
    }
  }

  void lay_out_workspace() {
    std::size_t lagged = 0;
    for (const Life& life : lives_) lagged += life.is_lagged() ? life.high - life.low : 0;
    const std::size_t blocks = (lagged + subdomain_.channels().size() + width_ - 1) / width_;
    program_.workspace_size = width_;
    program_.lagged = extend(program_.workspace_size, blocks * width_);
    program_.lagged_shares.resize(lagged);
    program_.inbox = extend(program_.workspace_size, schedule_.received.size() * width_);
    program_.outbox = extend(program_.workspace_size, schedule_.sent.size() * width_);
    for (std::int32_t i = 0; i < std::ssize(schedule_.received); ++i) {
      lives_[schedule_.received[i]].address = program_.inbox + i * width_;
    }
    for (std::int32_t i = 0; i < std::ssize(schedule_.sent); ++i) {
      lives_[schedule_.sent[i]].sent = true;
      outbox_.emplace_back(schedule_.sent[i], program_.outbox + i * width_);
    }
    std::ranges::sort(outbox_);
  }

  /// Tasks come in no order that the processor could foresee. Unless this is inlined, GCC drops it
  /// as having no effect.
  [[gnu::always_inline]] void prefetch_after(std::int32_t time) const {
    for (const std::int32_t index : tasks_at(time + 3)) {
      __builtin_prefetch(&links_.starts[index]);
      __builtin_prefetch(&steps_[index]);
    }
    for (const std::int32_t index : tasks_at(time + 2)) {
      const auto links = links_.into(index);
      for (std::size_t i = 0; i < links.size(); i += 2) __builtin_prefetch(&links[i]);
      __builtin_prefetch(links.data() + links.size());
    }
    for (const std::int32_t index : tasks_at(time + 1)) {
      __builtin_prefetch(&lives_[subdomain_.strips_of(index).first]);
      __builtin_prefetch(&lives_[subdomain_.strips_of(index).end - 1]);
      for (const Link& link : links_.into(index)) {
        __builtin_prefetch(&lives_[link.strip]);
        if (link.is_mix()) links_.mixes.prefetch(link.mix);
      }
    }
  }

  void add_batch(std::int32_t time) {
    prefetch_after(time);
    const std::array before{program_.gathers.size(), program_.row_gathers.size(),
                            program_.copies.size()};
    std::int32_t inflow = 0;
    for (const std::int32_t index : tasks_at(time)) {
      const Step step = add_step(index);
      for (const Link& link : links_.into(index)) {
        const std::int32_t address = address_to_read(link, time);
        const std::int32_t target = inflow + std::int32_t(link.element) * width_;
        if (link.is_mix()) {
          add_rows(link, address, target);
        } else if (step.gathers > 0) {
          own_gathers_.push_back(gather_of(link, address));
        } else if (link.step < 0) {
          mirrored_.push_back(gather_of(link, address));
          mirrored_targets_.push_back(target);
        } else {
          program_.gathers.push_back(gather_of(link, address));
          program_.targets.push_back(target);
        }
      }
      inflow += step.elements * width_;
    }
    Batch batch{.steps = std::int32_t(tasks_at(time).size()),
                .gathers = std::int32_t(program_.gathers.size() - before[0]),
                .mirrored_gathers = std::int32_t(mirrored_.size()),
                .shuffles = std::int32_t(program_.row_gathers.size() - before[1]),
                .sums = std::int32_t(sums_.size())};
    move_to_end(mirrored_, program_.gathers);
    move_to_end(mirrored_targets_, program_.targets);
    move_to_end(own_gathers_, program_.gathers);
    move_to_end(sums_, program_.row_gathers);

    for (const std::int32_t index : tasks_at(time)) {
      for (auto [strip, end] = subdomain_.strips_of(index); strip < end; ++strip) add_write(strip);
    }
    move_to_end(spent_, vacant_);
    batch.copies = std::int32_t(program_.copies.size() - before[2]);
    program_.batches.push_back(batch);
  }

  Step add_step(std::int32_t index) {
    Step step = steps_[index];
    const std::size_t before = program_.hub_visits.size();
    if (has_intakes_[step.facet]) add_hub_visits(subdomain_.task(index));
    step.hub_visits = std::int32_t(program_.hub_visits.size() - before);
    const std::span<const Link> links = links_.into(index);
    if (step.elements == 3 && step.hub_visits == 0 && links.size() <= Step::most_gathers &&
        std::ranges::none_of(links, &Link::is_mix)) {
      step.gathers = links.size() & Step::most_gathers;
    }
    return program_.steps.emplace_back(step);
  }

  void add_hub_visits(const Task& task) {
    const PhaseSpace& space = subdomain_.space();
    const Facet& facet = space.surface().facets[task.facet];
    const Arc block = subdomain_.directions_of(task.block);
    const auto place_of = [&](std::int32_t terminal) {
      if (terminal_places_[terminal] == nowhere) {
        terminal_places_[terminal] = std::int32_t(program_.terminals.size());
        program_.terminals.push_back(terminal);
      }
      return terminal_places_[terminal];
    };
    for (std::int32_t side = facet.first_side; side < facet.end_side(); ++side) {
      const auto intakes = hubs_.intakes_at(side);
      // A block spans less than half a turn, so if any direction enters, one at its ends does.
      if (intakes.empty() || std::max(space.diffuse_inflow(side, block.first),
                                      space.diffuse_inflow(side, block.end() - 1)) <= 0) {
        continue;
      }
      for (int element = 0; element < space.elements_on(side); ++element) {
        for (const Intake& intake : intakes) {
          program_.hub_visits.push_back(
              {space.first_element(side) + element, place_of(intake.takes), place_of(intake.gives),
               intake.share, space.surface().sides[side].span() / space.elements_on(side)});
        }
      }
    }
  }

  /// That of lane 0 of the strip that a link reads.
  std::int32_t address_to_read(const Link& link, std::int32_t time) {
    Life& life = lives_[link.strip];
    const bool lagged = time < life.ready;
    // Lagged values are stored in the order in which they are first read.
    if (lagged && life.lagged == unplaced) {
      life.lagged = extend(program_.lagged_size, life.high - life.low) - life.low;
      program_.lagged_lanes.push_back(
          {link.strip, life.lagged + life.low, life.low, std::uint8_t(life.high - life.low)});
    }
    if (lagged) {
      links_.for_each_entry(link, [&](int from, int, double weight) {
        program_.lagged_shares[life.lagged + from] += weight;
      });
    }
    if (life.last_read == time && link.strip < subdomain_.strip_count()) {
      spent_.push_back(life.address);
      life.last_read = nowhere;
    }
    return lagged ? program_.lagged + life.lagged : life.address;
  }

  void add_rows(const Link& link, std::int32_t address, std::int32_t target) {
    const PackedMix mix = packer_.pack(link.mix);
    for (int i = 0; i < mix.shuffles + mix.sums; ++i) {
      (i < mix.shuffles ? program_.row_gathers : sums_)
          .push_back({mix.first + i, address + link.from_group(), target + link.to});
    }
  }

  [[nodiscard]] Gather gather_of(const Link& link, std::int32_t address) const {
    const int reach =
        (link.to % group_lanes + link.count <= group_lanes ? group_lanes : width_) - 1;
    return {link.weight,
            address + link.from - link.step * (link.to & reach),
            link.to,
            link.count,
            std::uint8_t(reach),
            link.step < 0,
            std::uint8_t(link.element & 3U)};
  }

  void add_write(std::int32_t strip) {
    Life& life = lives_[strip];
    if (life.last_read == nowhere && !life.is_lagged() && !life.sent) {
      return program_.outlets.push_back(unread);
    }
    if (vacant_.empty()) vacant_.push_back(extend(program_.workspace_size, width_));
    life.address = vacant_.back();
    vacant_.pop_back();
    if (life.last_read == nowhere) spent_.push_back(life.address);
    program_.outlets.push_back(life.address);
    keep_lagged(life, program_.copies);
    if (!life.sent) return;
    for (auto parcel = std::ranges::lower_bound(outbox_, strip, {}, &Parcel::first);
         parcel != outbox_.end() && parcel->first == strip; ++parcel) {
      add_copies({life.address, parcel->second, width_}, program_.copies);
    }
  }

  void keep_lagged(const Life& life, std::vector<Copy>& copies) const {
    if (!life.is_lagged()) return;
    add_copies(
        {life.address + life.low, program_.lagged + life.lagged + life.low, life.high - life.low},
        copies);
  }

  static void add_copies(Copy whole, std::vector<Copy>& copies) {
    for (int lane = 0; lane < whole.count; lane += group_lanes) {
      copies.push_back(
          {whole.from + lane, whole.to + lane, std::min(whole.count - lane, group_lanes)});
    }
  }

  using Parcel = std::pair<std::int32_t, std::int32_t>;  // a strip, and its address in the outbox

  const Subdomain& subdomain_;
  const Links& links_;
  const Hubs& hubs_;
  const Schedule& schedule_;
  Program& program_;
  MixPacker packer_;
  int width_;
  std::vector<std::int32_t> batch_starts_;  ///< in the order of the tasks; batches + 1
  std::vector<Life> lives_;
  std::vector<Step> steps_;                    ///< by task
  std::vector<bool> has_intakes_;              ///< per facet of this rank
  std::vector<std::int32_t> terminal_places_;  ///< in Program::terminals
  std::vector<Parcel> outbox_;
  std::vector<std::int32_t> vacant_, spent_;  ///< addresses: free now, and after the present batch

  // Of the present batch; they follow its other gathers.
  std::vector<Gather> mirrored_, own_gathers_;
  std::vector<std::int32_t> mirrored_targets_;
  std::vector<RowGather> sums_;
};

}  // namespace

Program::Program(const Subdomain& subdomain, const Links& links, const Hubs& hubs,
                 const Schedule& schedule)
    : stages(schedule.stages) {
  steps.reserve(schedule.order.size() + lookahead);
  gathers.reserve(links.links.size() + lookahead);
  targets.reserve(links.links.size());
  std::size_t rows = lookahead;
  for (const Link& link : links.links) rows += link.is_mix() ? link.mix.rows() : 0;
  row_gathers.reserve(rows);
  outlets.reserve(subdomain.strip_count());
  Compiler(subdomain, links, hubs, schedule, *this).run();
  steps.resize(steps.size() + lookahead);
  gathers.resize(gathers.size() + lookahead);
  row_gathers.resize(row_gathers.size() + lookahead);
  copies.resize(copies.size() + lookahead);
}

}  // namespace rayflow
