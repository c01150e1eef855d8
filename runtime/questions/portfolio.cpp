#include "runtime/questions/portfolio.hpp"

#include "runtime/questions/threads.hpp"

namespace becc::rt {
namespace {

constexpr unsigned kMaxThreads = 1024;

/// The first thread runs as a lone one would. The others vary whatever the user left open.
SolverOptions diversified(SolverOptions options, unsigned thread, bool is_led_by_tables) {
  options.seed += thread;
  if (options.paper || thread < 2) return options;
  if (options.learning == Learning::kAuto && is_led_by_tables)
    options.learning = thread % 2 == 0 ? Learning::kOn : Learning::kOff;
  if (options.var_order == VarOrder::kAuto && thread % 4 == 3) options.var_order = VarOrder::kActivity;
  return options;
}

}  // namespace

Search& SearchThread::search() {
  if (!search_) {
    search_.emplace(portfolio_.model_, options_, options_.threads > 1 ? &portfolio_.exchange_ : nullptr,
                    &portfolio_.stop());
    portfolio_.add_exclusions(search_->engine());
  }
  return *search_;
}

SearchStatistics SearchThread::statistics() const {
  return sum_of(search_ ? search_->statistics() : SearchStatistics(),
                sum_of(finished_searches_, running_search_));
}

bool SearchThread::should_stop(size_t thread_count) {
  LimitWatch& limits = portfolio_.limits();
  if (!limits.limits_search()) return limits.should_stop(0, 0, polls_);
  const SearchStatistics spent = since(at_start_, statistics());
  return limits.should_stop(spent.nodes * thread_count, spent.fails * thread_count, polls_);
}

Portfolio::Portfolio(const Model& model, const SolverOptions& options, StopCondition& stop)
    : model_(model), limits_(stop) {
  if (options.threads < 1 || options.threads > kMaxThreads)
    throw Error(Error::Kind::kUsage,
                "the number of threads must be from 1 to " + std::to_string(kMaxThreads));
  for (unsigned thread = 0; thread < options.threads; ++thread)
    threads_.push_back(std::make_unique<SearchThread>(
        *this, thread, diversified(options, thread, model.image().is_led_by_tables())));
  main_thread().search();  // which checks the options
}

SearchStatistics Portfolio::statistics() const {
  SearchStatistics total;
  for (const auto& thread : threads_) total = sum_of(total, thread->statistics());
  return total;
}

void Portfolio::start_limits() {
  limits_.start();
  for (const auto& thread : threads_) thread->at_start_ = thread->statistics();
}

std::optional<Translated> Portfolio::prepare(const Subproblem& assumed) {
  std::optional<Translated> translated = translate(model_.image(), assumed);
  if (!translated || translated->exclusions.empty()) return translated;
  if (translated->exclusions != exclusions_) {
    exclusions_ = translated->exclusions;
    ++epoch_;
    for (const auto& thread : threads_) {
      if (thread->search_) add_exclusions(thread->search_->engine());
    }
  }
  translated->decisions.insert(translated->decisions.begin(), at_most(model_.image().first_bound(), epoch_));
  return translated;
}

/// Each exclusion is a clause that binds only while the epoch variable is at most the current epoch, which is
/// then assumed. So what search learns from it stays true, and the next epoch makes it void.
void Portfolio::add_exclusions(Engine& engine) const {
  if (epoch_ == 0) return;
  const Node variable = model_.image().first_bound();
  engine.add_premise({at_least(variable, epoch_)});
  for (const Exclusion& exclusion : exclusions_)
    engine.add_premise(joined({at_least(variable, epoch_ + 1)}, exclusion.clause()));
}

void Portfolio::on_all_threads(const std::function<void(SearchThread&)>& work) {
  run_on_threads(threads_.size(), stop(), [&](size_t thread) { work(*threads_[thread]); });
}

}  // namespace becc::rt
