// The structure of an XCSP3 file: aliases, blocks, groups and slides.
#include "frontend/xcsp/xcsp3.hpp"

#include <algorithm>

#include "frontend/instance/empty_lists.hpp"
#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"
#include "frontend/text/stop.hpp"
#include "frontend/xcsp/xcsp3_globals.hpp"
#include "frontend/xcsp/xcsp3_objectives.hpp"
#include "frontend/xcsp/xcsp3_tables.hpp"

namespace becc {
namespace {

/// The parameters that a template mentions.
struct Parameters {
  size_t named = 0;  // one more than the highest %i

  void collect(const Element& element) {
    const bool is_hybrid = element.name() == "extension" && element.attribute("type");
    for (const Element& child : element.elements()) {
      if (!is_hybrid || child.name() == "list") collect(child);  // in hybrid tuples, % is a column
    }
    if (element.has_children()) return;
    for (Cursor cursor = element.text(); find_parameter(cursor.rest()) != std::string_view::npos;) {
      cursor.skip(find_parameter(cursor.rest()) + 1);
      if (!cursor.accept("...")) named = std::max(named, static_cast<size_t>(cursor.integer()) + 1);
    }
  }
};

class ConstraintReader {
 public:
  ConstraintReader(const Aliases& aliases, Instance& instance)
      : instance_(instance), tables_(aliases, instance) {}

  void read_block(const Element& block) {
    block.allow_attributes({});
    for (const Element& element : block.children()) {
      heed_stop();
      if (element.name() == "block") {
        read_block(element);
      } else if (element.name() == "group") {
        read_group(element);
      } else if (element.name() == "slide") {
        read_slide(element);
      } else {
        post(element, nullptr, element.line());
      }
    }
  }

 private:
  void read_group(const Element& group) {
    group.allow_attributes({});
    const std::vector<Element> children = group.children();
    if (children.size() < (instance_.allows_empty_lists ? 1 : 2) || children.front().name() == "args")
      group.fail("<group> needs a template, then <args>");
    Parameters parameters;
    parameters.collect(children.front());
    for (const Element& args : std::span(children).subspan(1)) {
      heed_stop();
      if (args.name() != "args") args.fail("expected <args> in <group>, found " + args.tag());
      args.allow_attributes({});
      const Arguments arguments{TermReader(instance_).arguments(args.text(), parameters.named),
                                parameters.named};
      const size_t given = arguments.items.size();
      if (given < parameters.named) {
        args.fail("<args> has " + std::to_string(given) + " arguments, but the template takes " +
                  std::to_string(parameters.named));
      }
      post(children.front(), &arguments, args.line());
    }
  }

  /// One of a slide's lists: each window takes `collect` items of it, `offset` further than the last.
  struct Track {
    std::vector<Argument> items;
    size_t offset;
    size_t collect;
  };

  [[nodiscard]] Track read_track(const Element& list, size_t default_collect) const {
    list.allow_attributes({"offset", "collect"});
    const Value offset = list.integer("offset", 1);
    const Value collect = list.integer("collect", static_cast<Value>(default_collect));
    if (offset < 1 || collect < 1) list.fail("a slide's offset and arity must be positive");
    return {TermReader(instance_).arguments(list.text(), 0), static_cast<size_t>(offset),
            static_cast<size_t>(collect)};
  }

  void read_slide(const Element& slide) {
    slide.allow_attributes({"circular"});
    const bool circular = slide.flag("circular", false);
    const std::vector<Element> lists = slide.children("list");
    const Element pattern = slide.children().empty() ? slide : slide.children().back();
    if (lists.empty() || lists.size() + 1 != slide.children().size() || pattern.name() == "list") {
      slide.fail("<slide> needs lists, then one template");
    }
    Parameters parameters;
    parameters.collect(pattern);
    std::vector<Track> tracks;
    size_t arity = 0;
    for (const Element& list : lists) {
      arity += tracks.emplace_back(read_track(list, lists.size() == 1 ? parameters.named : 1)).collect;
      if (tracks.back().collect > tracks.back().items.size())
        list.fail("the list is shorter than one window");
    }
    if (arity < parameters.named) {
      slide.fail("a window has " + std::to_string(arity) + " items, but the template takes " +
                 std::to_string(parameters.named));
    }
    const auto windows_of = [&](const Track& track) {
      return (track.items.size() - (circular ? 1 : track.collect)) / track.offset + 1;
    };
    if (windows_of(tracks.front()) * arity > limits::kListLength) {
      slide.refuse("the windows of this <slide> pass the limit of " + std::to_string(limits::kListLength) +
                   " items");
    }
    for (size_t window = 0; window < windows_of(tracks.front()); ++window) {
      heed_stop();
      Arguments arguments{{}, parameters.named};
      for (const Track& track : tracks) {
        if (window >= windows_of(track)) slide.fail("a list of the slide runs out before the first");
        for (size_t item = 0; item < track.collect; ++item) {
          arguments.items.push_back(track.items[(window * track.offset + item) % track.items.size()]);
        }
      }
      post(pattern, &arguments, pattern.line());
    }
  }

  void post(const Element& element, const Arguments* arguments, uint32_t line) {
    const TermReader terms(instance_, arguments);
    const auto add = [&](Constraint::Form form) {
      instance_.constraints.push_back(
          {instance_.allows_empty_lists ? without_empty_lists(std::move(form)) : std::move(form), line});
    };
    if (element.name() == "extension") {
      add(tables_.read_extension(element, terms));
    } else if (element.name() == "regular" || element.name() == "mdd") {
      add(tables_.read_automaton(element, terms));
    } else {
      for (Constraint::Form& form : read_global(element, terms, instance_)) add(std::move(form));
    }
  }

  Instance& instance_;
  TableReader tables_;
};

}  // namespace

void Aliases::index(const Element& element, size_t depth) {
  if (depth > limits::kNesting) {
    element.refuse("elements are nested more than " + std::to_string(limits::kNesting) + " deep");
  }
  if (const auto id = element.attribute("id"); id && !by_id_.emplace(*id, element).second) {
    element.fail("the id " + quote(*id) + " is already used on line " +
                 std::to_string(by_id_.at(*id).line()));
  }
  for (const Element& child : element.elements()) index(child, depth + 1);
}

Element Aliases::content_of(Element element) const {
  for (size_t hops = 0; const auto id = element.attribute("as"); ++hops) {
    if (element.has_children() || !element.text().at_end())
      element.fail(element.tag() + " has both 'as' and content");
    const auto target = by_id_.find(*id);
    if (target == by_id_.end()) element.fail("'as' names the unknown id " + quote(*id));
    if (hops > by_id_.size()) element.fail("'as' leads in a circle");
    element = target->second;
  }
  return element;
}

void read_xcsp3_constraints(const Element& constraints, const Aliases& aliases, Instance& instance) {
  ConstraintReader(aliases, instance).read_block(constraints);
}

Instance read_xcsp3(const Element& root) {
  root.allow_attributes({"format", "type"});
  if (const auto format = root.attribute("format"); format != "XCSP3") {
    root.refuse("<instance> must have format=\"XCSP3\"");
  }
  const std::string_view type = root.attribute("type").value_or("CSP");
  if (type != "CSP" && type != "COP")
    root.refuse("an <instance> of type " + quote(type) + " is not supported");
  // Annotations only hint at search.
  root.allow_children({"variables", "constraints", "objectives", "annotations"});
  const Aliases aliases(root);
  Instance instance;
  read_xcsp3_variables(root.child("variables"), aliases, instance);
  if (const auto constraints = root.find("constraints"))
    read_xcsp3_constraints(*constraints, aliases, instance);
  if (type == "COP" || root.find("objectives")) read_xcsp3_objectives(root.child("objectives"), instance);
  return instance;
}

}  // namespace becc
