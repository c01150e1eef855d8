#include "backend/precount.hpp"

#include <condition_variable>
#include <thread>

#include "runtime/questions/counts.hpp"

namespace becc {
namespace {

/// The flag may be set in a signal handler, which can wake no thread, so this one polls.
std::jthread watch(const std::atomic<bool>& stop, rt::StopCondition& condition) {
  return std::jthread([&stop, &condition](const std::stop_token& done) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any pause;
    while (!done.stop_requested() && !stop)
      pause.wait_for(lock, done, std::chrono::milliseconds(20), [] { return false; });
    if (stop) condition.interrupt();
  });
}

rt::Tracing trace_within(const rt::Model& model, const CompileOptions& options) try {
  const Precount& limits = *options.precount;
  rt::StopCondition condition;
  rt::Portfolio portfolio(model, {.count_memory = limits.bytes}, condition);
  portfolio.limits().set({.seconds = std::max(limits.seconds, std::numeric_limits<double>::min())});
  const rt::Portfolio::Call call(portfolio);
  const std::jthread watcher = options.stop != nullptr ? watch(*options.stop, condition) : std::jthread();
  return rt::trace_solutions(model, portfolio, {});
} catch (const std::bad_alloc&) {
  return {rt::Tracing::End::kTooLarge};
}

}  // namespace

FileImage with_decision_graph(FileImage file, const CompileOptions& options, const PassHooks& hooks) {
  const rt::Model model(rt::Image::copy(file));
  const rt::Image& image = model.image();
  if (image.meta.refuted != 0) return file;
  const auto [end, graph] = trace_within(model, options);
  heed_stop();
  if (end != rt::Tracing::End::kDone) {
    if (hooks.warn)
      hooks.warn(std::string("the decision graph passed its ") +
                     (end == rt::Tracing::End::kStopped ? "time" : "memory") +
                     " limit; the file works without it",
                 {});
    return file;
  }
  std::vector<SectionData> sections;
  for (const format::Section& each : image.sections)
    sections.push_back({each.tag, image.bytes.subspan(each.offset, each.size), each.flags});
  constexpr uint32_t kOptional = format::Section::kOptional;
  sections.insert(sections.end(), {section(format::Tag::kLeaves, graph.leaves, kOptional),
                                   section(format::Tag::kGates, graph.gates, kOptional),
                                   section(format::Tag::kInputs, graph.inputs, kOptional)});
  return assemble(sections);
}

}  // namespace becc
