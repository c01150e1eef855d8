#include "tools/cli/compile_command.hpp"

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <iostream>

#include "backend/compile.hpp"
#include "backend/known_solution.hpp"
#include "frontend/text/error.hpp"
#include "passes/ir/print.hpp"
#include "tools/cli/allocator.hpp"
#include "tools/cli/check_flags.hpp"
#include "tools/cli/progress_line.hpp"
#include "tools/cli/source_flags.hpp"

namespace becc::cli {
namespace {

CompileOptions compile_options(const CommandLine& command) {
  CompileOptions options;
  options.paper = command.has("paper");
  for (const std::string& pass : command.texts("skip")) {
    if (pass != "relax" && pass != "price") throw UsageError("--skip takes relax or price");
    (pass == "relax" ? options.relaxes : options.shifts_costs) = false;
  }
  options.walking = command.choice<Walking>("walk", {kWhenNames.begin(), kWhenNames.end()});
  options.rules = command.choice<KeptRules>("rules", {kWhenNames.begin(), kWhenNames.end()});
  options.memory_limit = command.bytes("memory-limit").value_or(options.memory_limit);
  std::vector<std::string> encodings(format::kEncodingNames.begin(), format::kEncodingNames.end());
  encodings.emplace_back("off");
  const auto encoding = command.choice<size_t>("encoding", encodings);
  options.keeps_primitives = encoding == format::kEncodingNames.size();
  options.encoding = options.keeps_primitives ? Encoding::kTable : static_cast<Encoding>(encoding);
  options.lowering = command.choice<Lowering>("lowering", {"auto", "tables", "primitives"});
  if (options.lowering == Lowering::kPrimitives && options.keeps_tables())
    throw UsageError("--paper and the rival encodings know only tables");
  if (command.has("precount-timeout") && !command.has("precount"))
    throw UsageError("--precount-timeout needs --precount");
  command.at_most_one_of({"one-solution", "precount"});
  command.at_most_one_of({"one-solution", "known-solution"});
  options.wants_one_solution = command.has("one-solution");
  if (command.has("precount")) {
    Precount& limits = options.precount.emplace();
    limits.seconds = command.seconds("precount-timeout").value_or(limits.seconds);
    limits.bytes = command.bytes("count-memory").value_or(std::min(limits.bytes, options.memory_limit / 2));
  }
  return options;
}

class Dumper {
 public:
  Dumper(CommandLine& command, const std::vector<Pass>& passes)
      : command_(command),
        wanted_(command.texts("dump-after")),
        folder_(command.text("dump-dir")),
        dot_(command.choice<bool>("dump-format", {"text", "dot"})) {
    for (const std::string& name : wanted_) {
      if (name != "all" && std::ranges::find(passes, name, &Pass::name) == passes.end()) {
        throw UsageError("--dump-after: no pass " + quote(name) +
                         " runs with these flags; see --list-passes");
      }
    }
    if (wanted_.empty() && (folder_ || command.has("dump-format"))) {
      throw UsageError("--dump-dir and --dump-format need --dump-after");
    }
  }

  void after(size_t number, const Pass& pass, const Unit& unit) const {
    if (std::ranges::none_of(wanted_,
                             [&](const std::string& name) { return name == "all" || name == pass.name; }))
      return;
    const auto print = dot_ ? print_dot : print_text;
    if (!folder_) {
      std::cout << (dot_ ? "// after " : "# after ") << pass.name << "\n";
      print(unit, std::cout);
      return;
    }
    const auto path = std::filesystem::path(*folder_) /
                      (std::to_string(number) + "-" + std::string(pass.name) + (dot_ ? ".dot" : ".txt"));
    std::error_code shows_when_writing;
    std::filesystem::create_directories(*folder_, shows_when_writing);
    std::ofstream file(path);
    print(unit, file);
    if (file.flush()) return;
    command_.blame(path.string());
    throw std::system_error(errno, std::generic_category(), "cannot write");
  }

 private:
  CommandLine& command_;
  std::vector<std::string> wanted_;
  std::optional<std::string> folder_;
  bool dot_;
};

/// A table of comment lines, so that it may share standard output with the protocol.
class StatisticsTable {
 public:
  explicit StatisticsTable(bool wanted) : wanted_(wanted) {}

  void start() { start_ = std::chrono::steady_clock::now(); }
  void after(const Pass& pass, const Unit& unit) {
    if (!wanted_) return;
    if (pass.name == "parse") print_row("pass", "seconds", "variables", "values", "constraints", "tuples");
    const double seconds = elapsed();
    const Sizes sizes = measure(unit);
    if (std::holds_alternative<Refuted>(unit.ir)) {
      print_row(pass.name, seconds, "refuted");
    } else {
      print_row(pass.name, seconds, sizes.variables, sizes.values, sizes.constraints, sizes.tuples);
    }
    if (pass.name != "lower" || unit.primitives.empty()) return;
    const auto is_table = [](const Constraint& each) { return std::holds_alternative<Extension>(each.form); };
    std::cout << "c chosen: " << std::ranges::count_if(unit.instance.constraints, is_table) << " tables, "
              << summarize_primitives(unit.primitives) << std::endl;
  }
  void after_emit(size_t bytes) const {
    if (wanted_) print_row("emit", elapsed(), " " + std::to_string(bytes) + " bytes");
  }

 private:
  [[nodiscard]] double elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }
  static void print_row(std::string_view name, const auto&... cells) {
    std::cout << "c " << std::left << std::setw(10) << name << std::right << std::fixed
              << std::setprecision(4);
    ((std::cout << std::setw(13) << cells), ...) << std::endl;
  }

  bool wanted_;
  std::chrono::steady_clock::time_point start_;
};

}  // namespace

void add_compile_flags(CommandLine& command) {
  add_source_flags(command);
  command.add_option("encoding", "NAME",
                     "be (the default), hve, dual, double, table, diagram, smart-diagram or off");
  command.add_repeatable("skip", "PASS", "relax or price, which only bound the objective");
  command.add_option("walk", "WHEN", "store the tables as tries too: auto, never or always");
  command.add_option("lowering", "WAY", "what other constraints become: auto, tables or primitives");
  command.add_option("rules", "WHEN", "store the rules, so that conflicts name them: auto, never or always");
  command.add_switch("one-solution", "keep only one best solution, which symmetry and dominance can exploit");
  command.add_switch("precount", "store the decision graph, which answers counts at once");
  command.add_option("precount-timeout", "SECONDS", "give the graph up after that long (default 60)");
  command.add_option("memory-limit", "SIZE",
                     "refuse input that needs more: MiB, or as 512M or 16G (default 8G)");
  command.add_switch("list-passes", "list the passes that these flags select");
  command.add_repeatable("dump-after", "PASS|all", "print the IR after that pass; may be repeated");
  command.add_option("dump-dir", "FOLDER", "write dumps there, one file each, not to standard output");
  command.add_option("dump-format", "text|dot", "dot draws the dual graph, or the encoded graph");
}

void list_passes(const CommandLine& command) {
  for (const Pass& pass : pipeline(compile_options(command))) {
    std::cout << std::left << std::setw(11) << pass.name << pass.summary << "\n";
  }
}

FileImage compile(CommandLine& command, const std::vector<std::string>& inputs, Use use) {
  CompileOptions options = compile_options(command);
  if (use != Use::kAnyQuestion) options.rules = KeptRules::kNever;
  // A dump shows what becc would do with the same flags. Variant tables are checked for values in no product.
  options.wants_one_solution |= use == Use::kOneSolution && !options.precount && !command.has("dump-after") &&
                                !command.has("known-solution") && !inputs.empty() &&
                                !names_a_table(command, inputs.front());
  if (command.has("explain") && options.rules == KeptRules::kAuto) options.rules = KeptRules::kAlways;
  const std::vector<Pass> passes = pipeline(options);
  const Dumper dumper(command, passes);
  StatisticsTable statistics(command.has("stats"));
  ProgressLine progress(!command.has("stats") && (!command.has("dump-after") || command.has("dump-dir")));

  const MemoryLimit limit(options.memory_limit);
  tune_allocator();

  size_t number = 0;
  const auto before = [&](const Pass& pass) {
    progress.show(std::string(pass.name) + " (pass " + std::to_string(++number) + " of " +
                  std::to_string(passes.size()) + ")");
    if (number > 1) statistics.start();  // reading the file counts towards the first pass
  };
  const auto after = [&](const Pass& pass, const Unit& unit) {
    statistics.after(pass, unit);
    dumper.after(number, pass, unit);
    if (command.has("known-solution")) check_known_solution(pass, unit, known_solution_of(command));
    if (number < passes.size()) return;
    progress.show(options.precount ? "counting" : "laying out the file");
    statistics.start();
  };
  const auto warn = [&](const std::string& text, const SourcePlace& place) {
    progress.make_way_for([&] { command.report("warning: " + text, place.line, place.file); });
  };
  progress.show("reading");
  statistics.start();
  FileImage file = becc::compile(read_source(command, inputs), options, {before, after, warn});
  statistics.after_emit(file.size());
  return file;
}

}  // namespace becc::cli
