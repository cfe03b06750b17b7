// From the operator's solution to energies, point values and flows.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "transport/probes.hpp"
#include "transport/tally.hpp"
#include "transport/transit.hpp"

namespace rayflow {

/// The part of the solution that crosses one facet in a block of directions, after the hubs have
/// taken and given their part.
struct FacetField {
  std::int32_t facet = 0;
  Arc directions;  ///< within [0, L)
  int waves = 1;
  const double* power = nullptr;  ///< W; elements by directions by wave types
  int stride = 0;                 ///< from one element to the next

  /// The wave types that enter by an element in the block's `offset`-th direction.
  [[nodiscard]] const double* at(int element, int offset) const {
    return power + element * stride + offset * waves;
  }
};

/// Projection can put more power in a grazing direction than so narrow a tube would hold. This
/// least sine keeps that from becoming a spike at points on the side.
inline constexpr double grazing_sine = 2e-3;
/// A ray that meets a side at a smaller sine than this has not come through it.
inline constexpr double least_probed_sine = 1e-11;

/// Keeps its buffers from call to call.
class FieldSampler {
 public:
  /// Samples the given facets only. The arguments but `facets` must outlive the sampler.
  FieldSampler(const PhaseSpace& space, const Propagation& propagation,
               std::span<const std::int32_t> facets);

  void add(const FacetField& field, const Probes& probes, Tally& tally);

  /// Whether power that leaves a facet has to be tallied.
  [[nodiscard]] bool is_metered(std::int32_t facet) const { return metered_[facet]; }
  /// That part of add(). `outflows` is by sides, `stride` apart, directions and wave types.
  void read_meters(const FacetField& field, const double* outflows, int stride, Tally& tally) const;

 private:
  /// Measures the power that leaves by one side and enters by another, or is lost.
  struct Meter {
    static constexpr std::int32_t lost = -1;
    std::int32_t from = 0;
    std::int32_t to = 0;
    std::vector<double> shares;  ///< directions by wave types
  };

  /// A side as one probe sees it.
  struct View {
    Vec2 tangent;
    double height, along;  ///< of the probe, from the side's start
    double length, elements_per_length;
    int first_element, elements;

    /// How far the probe lies inside the tube that enters by this side; negative if outside.
    [[nodiscard]] double margin(Vec2 direction) const;
  };

  void add_meters(std::int32_t edge, const std::vector<bool>& sampled,
                  std::vector<Transfer>& transfers);
  template <int Waves>
  void add_tubes(const FacetField& field, Tally& tally);
  template <int Waves>
  void add_probes(const FacetField& field, const Probes& probes, Tally& tally);

  const PhaseSpace* space_;
  const Propagation* propagation_;
  Transit transit_;
  std::vector<Meter> meters_;  ///< in the order of their sides
  std::vector<bool> metered_;  ///< per facet
  std::vector<View> views_;
  std::vector<double> outflows_;  ///< of one facet: sides by directions by wave types
};

}  // namespace rayflow
