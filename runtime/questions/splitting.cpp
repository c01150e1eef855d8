#include "runtime/questions/splitting.hpp"

#include <cmath>
#include <map>

namespace becc::rt {
namespace {

/// What search would decide, if that is allowed and divides evenly; else a cut of the widest variable.
Decision next_cut(const Model& model, Search& search, Cut cut, const Projection* projection) {
  const Domains& domains = search.domains();
  Decision decision = search.brancher().choose();
  Node node = domains.variable_of(decision.node);
  const auto is_allowed = [&](Node each) {
    if (projection != nullptr) return projection->contains(each);
    return cut == Cut::kOnAnything ||
           (model.declared_as[each] != kNone && (cut == Cut::kOnOriginals || !domains.is_bound(each)));
  };
  if (node != kNone && (!is_allowed(node) || (cut == Cut::kOnValues && decision.at_least))) {
    node = kNone;
    for (Node each = 0; each < model.declared_as.size(); ++each) {
      if (is_allowed(each) && domains.width(each) > (node == kNone ? 1 : domains.width(node))) node = each;
    }
    decision = {node, node == kNone || domains.is_bound(node) ? 0 : domains.first_value(node), false};
  }
  if (node == kNone || !domains.is_bound(node)) return decision;
  return at_most(node, domains.lower(node) + (domains.upper(node) - domains.lower(node)) / 2);
}

double log_of_search_space(const Model& model, const Domains& domains) {
  double size = 0;
  for (Node node = 0; node < model.declared_as.size(); ++node) {
    if (model.declared_as[node] != kNone) size += std::log(static_cast<double>(domains.width(node)));
  }
  return size;
}

}  // namespace

/// Always divides the part with the largest search space. Parts that propagation refutes are dropped.
std::vector<Decisions> split_problem(Portfolio& portfolio, const Decisions& assumptions, size_t parts,
                                     Cut cut, const Projection* projection) {
  Search& search = portfolio.leader();
  std::multimap<double, std::pair<Decisions, Decision>, std::greater<>> open;
  const auto consider = [&](Decisions part) {
    try {
      if (!search.engine().establish(joined(assumptions, part))) return;
    } catch (const Stopped&) {
      // A part that comes first and cannot be cut ends the splitting.
      open.emplace(HUGE_VAL, std::pair(std::move(part), Decision{kNone, 0, false}));
      return;
    }
    open.emplace(log_of_search_space(portfolio.model(), search.domains()),
                 std::pair(std::move(part), next_cut(portfolio.model(), search, cut, projection)));
  };
  consider({});
  // Where most parts are refuted, splitting would otherwise go on to do the whole search.
  for (size_t step = 0; step / params.split_steps_per_part < parts && !open.empty() && open.size() < parts;
       ++step) {
    const auto [part, decision] = open.begin()->second;
    if (decision.node == kNone || portfolio.main_thread().should_stop(1)) break;
    open.erase(open.begin());
    for (const Decision& side : {decision, decision.opposite()}) consider(joined(part, {side}));
  }
  std::vector<Decisions> result;
  result.reserve(open.size());
  for (auto& [size, entry] : open) result.push_back(std::move(entry.first));
  return result;
}

}  // namespace becc::rt
