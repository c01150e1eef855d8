#include "tools/cli/flatzinc_run.hpp"
#include "tools/cli/gap_flags.hpp"
#include "tools/cli/parameter_flags.hpp"
#include "tools/cli/stop_signals.hpp"

namespace becc::cli {
namespace {

/// MiniZinc passes a negative limit when flattening has used up the time.
std::optional<double> time_limit_of(const CommandLine& command) {
  const std::string text = command.text("time-limit").value_or("0");
  if (text.size() > 1 && text[0] == '-' && text.find_first_not_of("0123456789", 1) == std::string::npos)
    return 0;
  const uint64_t milliseconds = command.integer("time-limit").value_or(0);
  return milliseconds > 0 ? std::optional(static_cast<double>(milliseconds) / 1000) : std::nullopt;
}

}  // namespace
}  // namespace becc::cli

int main(int argc, char** argv) {
  using namespace becc::cli;
  CommandLine command("fzn-becc",
                      "fzn-becc FILE.fzn [options]\n\nSolves a FlatZinc model, with the flags and output "
                      "that MiniZinc expects.");
  command.add_switch("all-solutions,a", "print all solutions, or each better one");
  command.add_option("num-solutions,n", "N", "stop after N solutions");
  command.add_switch("intermediate,i", "print each better solution");
  command.add_switch("free-search,f", "let the search annotations take turns with becc's own search");
  command.add_option("parallel,p", "N", "search on N threads (default 1); 0 is one for each core");
  command.add_option("random-seed,r", "N", "vary the search (default 0)");
  command.add_switch("statistics,s", "print statistics");
  command.add_option("time-limit,t", "MS", "stop after that much wall-clock time; 0 is no limit");
  command.add_switch("verbose,v", "say on standard error who improved the cost or the bound, and when");
  add_gap_flags(command);
  command.set_refusal(kFailed);
  add_parameter_flags(command);
  return command.run(argc, argv, [&] {
    if (answer_parameter_flags(command)) return kAnswered;
    const std::string file = command.files(1, 1).front();
    FlatZincRun run(command);
    note_last_words(kUnknown);
    catch_stop_signals(time_limit_of(command));
    command.blame(file);
    run.answer(file);
    return kAnswered;
  });
}
