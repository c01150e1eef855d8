#include <filesystem>
#include <iostream>

#include "backend/atomic_file.hpp"
#include "tools/cli/compile_command.hpp"

int main(int argc, char** argv) {
  using namespace becc::cli;
  CommandLine command(
      "becc",
      "becc INSTANCE -o FILE.bcsp [options]\n\n"
      "Compiles an XCSP instance for berun. INSTANCE may be compressed, or - for standard input.");
  command.add_option("output,o", "FILE", "the .bcsp file to write; - is standard output");
  command.add_switch("paper", "keep to the algorithms of Wang and Yap (IJCAI 2020)");
  command.add_switch("stats", "print the time and sizes after each pass");
  add_compile_flags(command);
  return command.run(argc, argv, [&] {
    if (command.has("list-passes")) {
      list_passes(command);
      return kAnswered;
    }
    const std::string input = command.files(1, 1).front();
    const std::optional<std::string> output = command.text("output");
    const bool prints = command.has("stats") || (command.has("dump-after") && !command.has("dump-dir"));
    std::error_code missing;
    if (!output && !prints && !command.has("dump-after")) throw UsageError("no output file: give -o FILE");
    if (output == "-" && prints) throw UsageError("-o - cannot share standard output with --stats or dumps");
    if (output && std::filesystem::equivalent(input, *output, missing))
      throw UsageError("the output would overwrite the input");

    const becc::FileImage file = compile(command, input);
    if (output == "-") {
      std::cout.write(reinterpret_cast<const char*>(file.data()), std::ssize(file));
    } else if (output) {
      command.blame(*output);
      becc::write_atomically(*output, file);
    }
    return kAnswered;
  });
}
