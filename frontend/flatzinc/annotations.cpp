#include "frontend/flatzinc/annotations.hpp"

#include <algorithm>

namespace becc::flatzinc {
namespace {

std::vector<Atom> atoms_in(const Annotation& list) {
  if (list.value && list.value->collection) return list.value->collection->atoms;
  std::vector<Atom> atoms;
  for (const Annotation& part : list.parts) {
    if (part.value && !part.value->collection) atoms.push_back(part.value->atom);
  }
  return atoms;
}

std::optional<double> number_in(const Annotation& annotation) {
  const std::optional<Argument>& value = annotation.value;
  return value && !value->collection && !value->atom.is_variable
             ? std::optional(static_cast<double>(value->atom.value))
             : annotation.real;
}

}  // namespace

SearchAnnotations::SearchAnnotations(Program& program) {
  // Side by side they have no order, and a warm start is of use only if it goes first.
  std::ranges::stable_partition(program.solve_annotations,
                                [](const Annotation& each) { return each.name.starts_with("warm_start"); });
  for (const Annotation& annotation : program.solve_annotations) read(annotation, program);
}

void SearchAnnotations::read(const Annotation& annotation, Program& program) {
  if (annotation.name.empty() || annotation.name == "seq_search" || annotation.name == "warm_start_array") {
    for (const Annotation& part : annotation.parts) read(part, program);
  } else if (!read_search(annotation, program) && !read_restarts(annotation) &&
             !read_neighbourhood(annotation)) {
    program.ignore(annotation.name, program.solve_line);
  }
}

bool SearchAnnotations::read_search(const Annotation& annotation, Program& program) {
  const std::vector<Annotation>& parts = annotation.parts;
  if ((annotation.name == "int_search" || annotation.name == "bool_search") && parts.size() >= 3) {
    searches_.push_back({atoms_in(parts[0]), {{}, std::string(parts[1].name), std::string(parts[2].name)}});
    for (const Annotation& exploration : std::span(parts).subspan(3)) {
      if (exploration.name != "complete") program.ignore(exploration.name, program.solve_line);
    }
    return true;
  }
  if (annotation.name != "warm_start" || parts.size() != 2) return false;
  Pending<SearchHint> start{atoms_in(parts[0]), {}};
  for (const Atom value : atoms_in(parts[1])) start.hint.start.push_back(value.value);
  const bool is_whole =
      start.hint.start.size() == start.atoms.size() && (!start.atoms.empty() || parts[0].parts.empty());
  if (is_whole) searches_.push_back(std::move(start));
  return is_whole;
}

/// Of several, the first holds.
bool SearchAnnotations::read_restarts(const Annotation& annotation) {
  const std::string_view name = annotation.name;
  const size_t arguments = name == "restart_none" ? 0 : name == "restart_geometric" ? 2 : 1;
  if (restarts_ || annotation.parts.size() != arguments ||
      (arguments == 1 && name != "restart_constant" && name != "restart_linear" && name != "restart_luby"))
    return false;
  const std::optional<double> scale = arguments > 0 ? number_in(annotation.parts.back()) : 1;
  const std::optional<double> base = arguments > 1 ? number_in(annotation.parts.front()) : 1;
  if (scale && base) restarts_ = {std::string(name), *scale, *base};
  return restarts_.has_value();
}

/// Gecode's form has a third argument, the values to start from.
bool SearchAnnotations::read_neighbourhood(const Annotation& annotation) {
  const std::vector<Annotation>& parts = annotation.parts;
  if (annotation.name != "relax_and_reconstruct" || parts.size() < 2 || parts.size() > 3) return false;
  const std::optional<double> percent = number_in(parts[1]);
  if (!percent) return false;
  neighbourhoods_.push_back({atoms_in(parts[0]), {{}, *percent}});
  if (parts.size() == 3) {
    Pending<SearchHint> start{atoms_in(parts[0]), {}};
    for (const Atom value : atoms_in(parts[2])) start.hint.start.push_back(value.value);
    if (start.hint.start.size() == start.atoms.size()) searches_.insert(searches_.begin(), std::move(start));
  }
  return true;
}

std::vector<Atom> SearchAnnotations::named_atoms() const {
  std::vector<Atom> all;
  for (const auto& each : searches_) all.insert(all.end(), each.atoms.begin(), each.atoms.end());
  for (const auto& each : neighbourhoods_) all.insert(all.end(), each.atoms.begin(), each.atoms.end());
  return all;
}

void SearchAnnotations::write_to(Directives& directives, const Meanings& meanings) const {
  for (const auto& [atoms, hint] : searches_) {
    SearchHint& own = directives.search.emplace_back(SearchHint{{}, hint.variable_choice, hint.value_choice});
    for (size_t index = 0; index < atoms.size(); ++index) {
      if (!atoms[index].is_variable) continue;
      own.variables.push_back(meanings.of(atoms[index]).id());
      if (!hint.start.empty()) own.start.push_back(hint.start[index]);
    }
  }
  for (const auto& [atoms, hint] : neighbourhoods_) {
    NeighbourhoodHint& own = directives.neighbourhoods.emplace_back(hint);
    for (const Atom atom : atoms) {
      if (atom.is_variable) own.variables.push_back(meanings.of(atom).id());
    }
  }
  directives.restarts = restarts_;
}

}  // namespace becc::flatzinc
