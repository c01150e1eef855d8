// What the solve item's annotations ask of search.
#pragma once

#include "frontend/flatzinc/meanings.hpp"

namespace becc::flatzinc {

/// Reads them before the variables have their meanings, since those that they name must stay.
class SearchAnnotations {
 public:
  /// Adds those that it does not know to the program's ignored ones.
  explicit SearchAnnotations(Program& program);

  [[nodiscard]] std::vector<Atom> named_atoms() const;
  void write_to(Directives& directives, const Meanings& meanings) const;

 private:
  template <class Hint>
  struct Pending {
    std::vector<Atom> atoms;
    Hint hint;
  };

  /// These return whether they know the annotation.
  bool read_search(const Annotation& annotation, Program& program);
  bool read_restarts(const Annotation& annotation);
  bool read_neighbourhood(const Annotation& annotation);
  void read(const Annotation& annotation, Program& program);

  std::vector<Pending<SearchHint>> searches_;
  std::vector<Pending<NeighbourhoodHint>> neighbourhoods_;
  std::optional<RestartHint> restarts_;
};

}  // namespace becc::flatzinc
