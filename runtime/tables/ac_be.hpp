// The propagator of the bipartite encoding.
#pragma once

#include "runtime/file/model.hpp"
#include "runtime/tables/spreader.hpp"

namespace becc::rt {

/// AC-BE (the paper's Algorithm 4), driven by changes so that no component is swept whole. Changed variables
/// go up into their factors; then the links between factors run in schedule order; then changed factors go
/// down to their variables. On the hidden variable encoding every component is a star, and this is HTAC.
class AcBe final : public Propagator {
 public:
  AcBe(const Network& network, const AcBePlan& plan, Domains& domains);

  bool propagate(WorkMeter& meter) override;
  void backtracked() override;

 private:
  void clear_queues();
  bool read_events();
  void wake_link(uint32_t rank, uint32_t since);
  bool revise_next_link();

  const AcBePlan& plan_;
  Domains& domains_;
  Spreader spreader_;
  Node first_factor_;
  std::vector<uint8_t> has_arcs_;  // per variable
  uint32_t next_event_ = 0;
  NodeQueue variables_;
  NodeQueue factors_;
  RankQueue links_;
  std::vector<uint32_t> link_since_;  // per rank; kIdle if not queued
};

}  // namespace becc::rt
