#include "passes/dominance/automorphisms.hpp"

#include <algorithm>
#include <exception>
#include <mutex>
#include <numeric>

#include "frontend/text/stop.hpp"

#define _Thread_local thread_local  // nauty's headers are written in C
#include <nausparse.h>
#include <utility>

namespace becc::dominance {
namespace {

/// nauty's callbacks take no argument of ours, and its request to stop is global. So one search runs at a
/// time.
struct GroupSearch {
  static inline std::mutex mutex;
  static inline GroupSearch* running = nullptr;

  const std::function<void(Permutation)>& visit;
  uint64_t nodes_left;
  std::exception_ptr error = {};

  /// No exception may pass through nauty.
  void guarded(const std::function<void()>& step) {
    try {
      if (!error) step();
    } catch (...) {
      error = std::current_exception();
      nauty_kill_request = 1;
    }
  }
};

void on_generator(int /*count*/, int* images, int* /*orbits*/, int /*orbit_count*/, int /*fixed*/, int size) {
  GroupSearch::running->guarded([&] { GroupSearch::running->visit({images, static_cast<size_t>(size)}); });
}

void on_node(graph* /*graph*/, int* /*order*/, int* /*cells*/, int /*level*/, int /*cell_count*/,
             int /*target*/, int /*code*/, int /*words*/, int /*size*/) {
  GroupSearch::running->guarded(heed_stop);
  if (GroupSearch::running->nodes_left-- == 0) nauty_kill_request = 1;
}

/// The edges in both directions, as nauty wants them.
struct Adjacency {
  explicit Adjacency(const TermGraph& terms) : starts(terms.size() + 1), degrees(terms.size()) {
    const auto for_each_arc = [&](const auto& visit) {
      for (Vertex vertex = 0; vertex < terms.size(); ++vertex) {
        for (const Vertex part : terms.parts_of(vertex)) {
          visit(vertex, part);
          visit(part, vertex);
        }
      }
    };
    for_each_arc([&](Vertex tail, Vertex /*head*/) { ++starts[tail + 1]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    heads.resize(starts.back());
    for_each_arc([&](Vertex tail, Vertex head) {
      heads[starts[tail] + static_cast<size_t>(degrees[tail]++)] = static_cast<int>(head);
    });
  }

  std::vector<size_t> starts;
  std::vector<int> degrees;
  std::vector<int> heads;
};

/// Hashes that an automorphism must keep: a few rounds of colour refinement. They tell most vertices apart
/// far more quickly than nauty does.
std::vector<uint64_t> refined_hashes(const TermGraph& terms) {
  constexpr int kRounds = 6;
  const auto mixed = [](uint64_t value) {
    value = (value ^ value >> 31) * 0x9e3779b97f4a7c15;
    return (value ^ value >> 29) * 0xbf58476d1ce4e5b9;
  };
  std::vector<uint64_t> hashes(terms.size());
  for (Vertex vertex = 0; vertex < terms.size(); ++vertex)
    hashes[vertex] = mixed(terms.colour_of(vertex).second + 1);
  std::vector<uint64_t> from_above(terms.size());
  for (int round = 0; round < kRounds; ++round) {
    heed_stop();
    // Parts come before their wholes, so each sweep carries the news all the way.
    for (Vertex vertex = 0; vertex < terms.size(); ++vertex) {
      for (const Vertex part : terms.parts_of(vertex)) hashes[vertex] += mixed(hashes[part]);
    }
    for (auto vertex = static_cast<Vertex>(terms.size()); vertex-- > 0;) {
      hashes[vertex] = mixed(hashes[vertex] + std::exchange(from_above[vertex], 0));
      for (const Vertex part : terms.parts_of(vertex)) from_above[part] += mixed(hashes[vertex] + 1);
    }
  }
  return hashes;
}

}  // namespace

void for_each_generator(const TermGraph& terms, uint64_t max_nodes,
                        const std::function<void(Permutation)>& visit) {
  const std::vector<uint64_t> hashes = refined_hashes(terms);
  const auto colour = [&](int vertex) {
    return std::pair(terms.colour_of(static_cast<Vertex>(vertex)), hashes[static_cast<Vertex>(vertex)]);
  };
  std::vector<int> order(terms.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, colour);
  std::vector<int> cell_goes_on(terms.size());
  for (size_t place = 1; place < order.size(); ++place)
    cell_goes_on[place - 1] = colour(order[place - 1]) == colour(order[place]) ? 1 : 0;

  if (std::ranges::count(cell_goes_on, 1) == 0) return;

  Adjacency adjacency(terms);
  sparsegraph sparse{};
  sparse.nv = static_cast<int>(terms.size());
  sparse.nde = adjacency.heads.size();
  sparse.v = adjacency.starts.data();
  sparse.d = adjacency.degrees.data();
  sparse.e = adjacency.heads.data();

  DEFAULTOPTIONS_SPARSEGRAPH(options);
  options.defaultptn = FALSE;
  options.tc_level = 0;  // it branches on the first cell, since choosing one takes quadratic time
  options.userautomproc = on_generator;
  options.usernodeproc = on_node;
  std::vector<int> orbits(terms.size());
  statsblk statistics;
  GroupSearch search{visit, max_nodes};
  const std::scoped_lock lock(GroupSearch::mutex);
  GroupSearch::running = &search;
  sparsenauty(&sparse, order.data(), cell_goes_on.data(), orbits.data(), &options, &statistics, nullptr);
  GroupSearch::running = nullptr;
  nauty_kill_request = 0;
  nauty_freedyn();
  nautil_freedyn();
  nausparse_freedyn();
  if (search.error) std::rethrow_exception(search.error);
}

}  // namespace becc::dominance
