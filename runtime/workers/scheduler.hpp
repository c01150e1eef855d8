// The scheduler, which shares one thread's work among those that want it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace becc::rt {

/// How many time slices someone gets in each round: at first, at least and at most.
struct Share {
  double now;
  double min = now;
  double max = now;
};

/// What came of a turn.
struct Progress {
  uint64_t work = 0;  // none if there was nothing to do, which leaves its share as it is
  /// It found a better solution or bound, say. Its share then grows, and otherwise sinks.
  bool has_improved = false;
  /// In place of that: the share that it asks for, from an estimate of how soon it will be done.
  std::optional<double> wanted_share = {};
};

/// Deficit round robin (Shreedhar and Varghese, 1996): whoever overruns a turn sits out until the others have
/// caught up. It reads no clock, so runs are repeatable.
class Scheduler {
 public:
  struct Turn {
    size_t client;  // in the order of `add`
    uint64_t work;
  };

  /// After each round the slice grows by `growth` times what was spent per share, so that switching costs
  /// ever less.
  Scheduler(double first_slice, double growth) : slice_(first_slice), growth_(growth) {}

  /// Some share must stay above 0.
  void add(Share share);
  Turn next();
  /// Of the last turn.
  void record(const Progress& progress);

 private:
  struct Client {
    Share share;
    double credit = 0;
  };

  void skip_idle_rounds();

  std::vector<Client> clients_;
  size_t next_ = 0;
  double slice_;
  double growth_;
  double round_work_ = 0;
  double round_shares_ = 0;  // of those that worked
};

}  // namespace becc::rt
