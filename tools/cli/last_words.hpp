// What a run still has to print if it cannot go on: the best answer so far.
#pragma once

#include <string>

namespace becc::cli {

/// One call at a time, for this and the next.
void note_last_words(std::string text);
/// For CSV: the row to print. From the first call on, the last words go to standard error.
void note_last_row(std::string row);

/// False if none were ever noted, or nobody reads them. It and the next are safe in a signal handler.
bool print_last_words();
bool is_printing_last_words();

}  // namespace becc::cli
