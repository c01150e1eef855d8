#include "runtime/questions/rule_conflict.hpp"

#include <algorithm>
#include <set>

namespace becc::rt {
namespace {

Image relaxed_image(const Image& image) {
  if (image.relaxed.empty())
    throw Error(Error::Kind::kUsage,
                "the file does not hold its source's rules; compile it with --rules=always");
  Image relaxed = Image::within(image, image.relaxed);
  require(relaxed.variables.size() >= image.variables.size() + image.rules.size(), "a switch for each rule");
  for (const format::Variable& variable : relaxed.variables.last(image.rules.size()))
    require(relaxed.meta.refuted != 0 || variable.node < relaxed.meta.originals, "listed switches");
  return relaxed;
}

}  // namespace

RuleSearch::RuleSearch(const Image& image, StopCondition& stop)
    : image_(image), relaxed_(relaxed_image(image)), team_(relaxed_, {.learning = Learning::kOn}, stop) {}

RulesAnswer RuleSearch::answer_with(Decisions switches) const {
  const size_t first_switch = relaxed_.image().variables.size() - image_.rules.size();
  std::ranges::sort(switches, {}, &Decision::node);
  RulesAnswer answer{Status::kUnsatisfiable, {}};
  for (const Decision& each : switches) {
    const format::SourceRule& rule = image_.rules[relaxed_.declared_as[each.node] - first_switch];
    answer.rules.push_back({std::string(image_.string(rule.file)), rule.line});
  }
  return answer;
}

/// Drops each rule in turn if the rest still refuse the wishes, and with it all that their refutation did not
/// use.
RulesAnswer RuleSearch::minimal_rules(Team& host, const Subproblem& wishes) {
  const Image& image = relaxed_.image();
  Search& search = team_.leader();
  Team::Guest guest(host, search.statistics());
  const Search::Hooks hooks{[] { return false; }, [&] { return guest.should_stop(search.statistics()); }};
  // A global constraint that is impossible by itself cannot be switched off, and so cannot be named.
  if (const Search::End end = search.run({}, hooks); end != Search::End::kEnough)
    return end == Search::End::kStopped ? RulesAnswer() : answer_with({});
  const std::optional<Translated> translated = team_.prepare(wishes);
  if (!translated) return answer_with({});
  Decisions needed;
  Decisions doubtful;
  const auto run = [&] {
    if (hooks.should_stop()) return Search::End::kStopped;
    const Search::End end = search.run(joined(joined(translated->decisions, needed), doubtful), hooks);
    if (end != Search::End::kExhausted) return end;
    std::set<Node> used;
    for (const Decision& decision : search.small_core()) used.insert(decision.node);
    std::erase_if(doubtful, [&](const Decision& each) { return !used.contains(each.node); });
    return end;
  };
  for (const format::Variable& variable : image.variables.last(image_.rules.size())) {
    const Decision on{variable.node, image.node_sizes[variable.node] - 1, false};
    doubtful.push_back(on);
    if (image.values_of(variable).back() == 1) continue;
    // The compiler has found this rule impossible by itself.
    doubtful.clear();
    const Search::End alone = run();
    return alone == Search::End::kStopped
               ? RulesAnswer()
               : answer_with(alone == Search::End::kEnough ? Decisions{on} : Decisions());
  }
  if (const Search::End end = run(); end != Search::End::kExhausted)
    return {end == Search::End::kEnough ? Status::kSatisfiable : Status::kUnknown, {}};
  while (!doubtful.empty()) {
    const Decision last = doubtful.back();
    doubtful.pop_back();
    const Search::End end = run();
    if (end == Search::End::kStopped) return {};
    if (end == Search::End::kEnough) needed.push_back(last);
  }
  return answer_with(std::move(needed));
}

}  // namespace becc::rt
