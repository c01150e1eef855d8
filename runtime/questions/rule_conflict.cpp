#include "runtime/questions/rule_conflict.hpp"

#include <algorithm>
#include <set>
#include "runtime/search/cores.hpp"

namespace becc::rt {
namespace {

Image switched_image(const Image& image) {
  if (image.switched.empty())
    throw Error(Error::Kind::kUsage,
                "the file does not hold its source's rules; compile it with --rules=always");
  Image switched = Image::within(image, image.switched);
  require(switched.variables.size() >= image.variables.size() + image.rules.size(), "a switch for each rule");
  for (const format::Variable& variable : switched.variables.last(image.rules.size()))
    require(switched.meta.refuted != 0 || variable.node < switched.meta.originals, "listed switches");
  return switched;
}

}  // namespace

RuleSearch::RuleSearch(const Image& image, StopCondition& stop)
    : image_(image),
      switched_(switched_image(image)),
      portfolio_(switched_, {.learning = Learning::kOn}, stop) {}

RulesAnswer RuleSearch::answer_with(Decisions switches) const {
  const size_t first_switch = switched_.image().variables.size() - image_.rules.size();
  std::ranges::sort(switches, {}, &Decision::node);
  RulesAnswer answer{Status::kUnsatisfiable, {}};
  for (const Decision& each : switches) {
    const format::SourceRule& rule = image_.rules[switched_.declared_as[each.node] - first_switch];
    answer.rules.push_back({std::string(image_.string(rule.file)), rule.line});
  }
  return answer;
}

/// Drops each rule in turn if the rest still refuse the assumptions, and with it all that their refutation
/// did not use.
RulesAnswer RuleSearch::minimal_rules(Portfolio& host, const Subproblem& assumed) {
  const Image& image = switched_.image();
  Search& search = portfolio_.leader();
  SearchThread::StatisticsScope scope(host.main_thread(), search.statistics());
  const Search::Hooks hooks{[] { return false; }, [&] { return scope.should_stop(search.statistics()); }};
  // A global constraint that is impossible by itself cannot be switched off, and so cannot be named.
  if (const Search::End end = search.run({}, hooks); end != Search::End::kEnough)
    return end == Search::End::kStopped ? RulesAnswer() : answer_with({});
  const std::optional<Translated> translated = portfolio_.prepare(assumed);
  if (!translated) return answer_with({});
  Decisions needed;
  Decisions doubtful;
  const auto run = [&] {
    if (hooks.should_stop()) return Search::End::kStopped;
    const Search::End end = search.run(joined(joined(translated->decisions, needed), doubtful), hooks);
    if (end != Search::End::kExhausted) return end;
    std::set<Node> used;
    for (const Decision& decision : small_core(search.engine())) used.insert(decision.node);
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
