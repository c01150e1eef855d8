#include "runtime/configuration/equivalence.hpp"

#include <map>

#include "runtime/search/wishes.hpp"

namespace becc::rt {

Equivalences::Equivalences(const Model& model) : model_(model) {
  for (Node node = 0; node < model.image().meta.originals; ++node) {
    starts_.push_back(candidates_.size());
    for (uint32_t index = 0; index < model.image().node_sizes[node]; ++index)
      candidates_.push_back({{node, index, false}, 0, static_cast<uint32_t>(candidates_.size())});
  }
}

void Equivalences::record(const Domains& solution) {
  const uint64_t mark = random_();
  of_all_ += mark;
  for (Node node = 0; node < starts_.size(); ++node)
    candidates_[starts_[node] + solution.first_value(node)].signature += mark;
}

std::vector<Equivalences::Group> Equivalences::open_groups() {
  const auto signature = [&](uint32_t number) { return candidates_[number].signature; };
  std::erase_if(open_, [&](uint32_t number) { return candidates_[number].leader != number; });
  std::ranges::sort(open_, {}, [&](uint32_t number) { return std::pair(signature(number), number); });
  size_t kept = 0;
  std::vector<Group> groups;
  for (size_t first = 0, end = 0; first < open_.size(); first = end) {
    while (end < open_.size() && signature(open_[end]) == signature(open_[first])) ++end;
    if (end - first < 2) continue;
    groups.emplace_back(&open_[kept], end - first);
    for (size_t each = first; each < end; ++each) open_[kept++] = open_[each];
  }
  open_.resize(kept);
  return groups;
}

/// Each value implies itself, so two that imply the same values of their group imply each other.
void Equivalences::merge_by_propagation(Portfolio& portfolio, const Decisions& assumptions) {
  Engine& engine = portfolio.leader().engine();
  for (const Group group : open_groups()) {
    std::map<std::vector<uint32_t>, uint32_t> by_implied;
    for (const uint32_t number : group) {
      poll(portfolio);
      engine.establish(joined(assumptions, {candidates_[number].decision}));
      std::vector<uint32_t> implied;
      std::ranges::copy_if(group, std::back_inserter(implied), [&](uint32_t other) {
        return !is_possible(engine.domains(), candidates_[other].decision.opposite());
      });
      candidates_[number].leader = by_implied.try_emplace(std::move(implied), number).first->second;
    }
  }
}

bool Equivalences::are_equivalent(Portfolio& portfolio, const Decisions& assumptions,
                                  const std::vector<Group>& groups) {
  Decisions wishes;
  for (size_t tried = 0, first = random_() % groups.size(); tried < groups.size(); ++tried) {
    const Group group = groups[(first + tried) % groups.size()];
    const size_t had = random_() % group.size();
    const size_t lacked = (had + 1 + random_() % (group.size() - 1)) % group.size();
    wishes.insert(wishes.end(),
                  {candidates_[group[had]].decision, candidates_[group[lacked]].decision.opposite()});
  }
  wishes = joined(wishes, least_values(model_.image()));
  for (const size_t had : {0U, 1U}) {
    const Decisions parting = {candidates_[groups[0][had]].decision,
                               candidates_[groups[0][1 - had]].decision.opposite()};
    if (!solve_with_wishes(portfolio, joined(assumptions, parting), wishes)) continue;
    record(portfolio.leader().domains());
    return false;
  }
  return true;
}

std::vector<std::vector<Assumption>> Equivalences::classes(Portfolio& portfolio,
                                                           const Decisions& assumptions) {
  for (const Candidate& each : candidates_) {
    if (each.signature != 0 && each.signature != of_all_) open_.push_back(each.leader);
  }
  merge_by_propagation(portfolio, assumptions);
  for (std::vector<Group> groups; !(groups = open_groups()).empty();) {
    if (are_equivalent(portfolio, assumptions, groups)) candidates_[groups[0][1]].leader = groups[0][0];
  }
  std::map<uint32_t, std::vector<Assumption>> by_leader;
  for (Candidate& each : candidates_) {
    each.leader = candidates_[each.leader].leader;  // which comes earlier, and so is final
    const uint32_t variable = model_.declared_as[each.decision.node];
    if (variable != kNone)
      by_leader[each.leader].push_back(
          {variable, model_.image().values_of(model_.image().variables[variable])[each.decision.index()]});
  }
  std::vector<std::vector<Assumption>> found;
  for (auto& [leader, members] : by_leader) {
    if (members.size() > 1) found.push_back(std::move(members));
  }
  return found;
}

}  // namespace becc::rt
