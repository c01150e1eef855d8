#include "tests/support/random_constraints.hpp"

#include <map>

#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

using std::string;
using std::to_string;

/// Fills the placeholders of a pattern: `@` and a letter, with a count in braces for a list.
class Writer {
 public:
  explicit Writer(uint64_t seed) : random_(seed), order_(random_.sample(kVariables, kVariables)) {}

  string declarations() {
    string text = "<array id='x' size='[" + to_string(kVariables) + "]'>";
    for (int variable = 0; variable < kVariables; ++variable) {
      text += "<domain for='x[" + to_string(variable) + "]'>";
      for (const int value : random_.sample(6, random_.between(4, 6))) text += " " + to_string(value - 1);
      text += "</domain>";
    }
    return text + "</array>";
  }

  string fill(std::string_view pattern) {
    string text;
    for (size_t at = 0; at < pattern.size(); ++at) {
      if (pattern[at] != '@') {
        text += pattern[at];
        continue;
      }
      const char code = pattern[++at];
      const bool is_list = at + 1 < pattern.size() && pattern[at + 1] == '{';
      for (int item = is_list ? pattern[at + 2] - '0' : 1; item > 0; --item)
        text += piece(code) + (is_list ? " " : "");
      at += is_list ? 3 : 0;
    }
    return text;
  }

 private:
  static constexpr int kVariables = 5;

  string pick(const std::vector<string>& options) { return fill(options[random_.below(options.size())]); }

  string piece(char code) {
    switch (code) {
      case 'v': return "x[" + to_string(order_[next_++ % kVariables]) + "]";
      case 'k': return to_string(random_.between(0, 3));
      case 'n': return to_string(random_.between(-3, 6));
      case 'a': return random_.percent(70) ? piece('k') : piece('v');
      case 't':
        return random_.percent(75) ? piece('v')
                                   : pick({"@k", "add(@v,1)", "dist(@v,@v)", "div(@v,@v)", "gt(@v,1)"});
      case 'o': return pick({"lt", "le", "ge", "gt"});
      case 'f': return pick({"true", "false"});
      case 'c':
        return "<condition>" +
               pick({"(@o,@a)", "(eq,@a)", "(ne,@a)", "(in,1..3)", "(notin,{0,2})", "(in,set(@v,2))"}) +
               "</condition>";
      case 'h':
        return pick({"*", "@k", "0..2", "{1,3}", "\u2201{0,4}", "\u22011..2", "\u2260@k", "\u2264@k",
                     "\ufe65@k", "c0", "\u2265c1-1", "\ufe64c0+c2"});
      case 'q':
        return "(q" + to_string(random_.between(0, 2)) + "," + pick({"@k", "@k", "\u2260@k"}) + ",q" +
               to_string(random_.between(0, 2)) + ")";
      default: return expression(code);
    }
  }

  /// `e` is an integer expression and `p` a predicate.
  string expression(char code) {
    if (depth_ >= 3) return code == 'e' ? pick({"@v", "@v", "@v", "@n"}) : fill("@o(@v,@a)");
    ++depth_;
    string text =
        code == 'e'
            ? pick({"neg(@e)", "abs(@e)", "sqr(@v)", "sub(@e,@e)", "div(@e,@e)", "mod(@e,@e)", "pow(@v,@v)",
                    "dist(@e,@e)", "add(@e,@e,@e)", "add(@e,@e,@e,@e)", "mul(@e,@e,@v)", "min(@e,@e,@e)",
                    "max(@e,@e)", "if(@p,@e,@e)", "@p"})
            : pick({"@o(@e,@e)", "@o(@e,@e)", "eq(@v,@e)", "eq(@e,@e,@v)", "ne(@e,@e)", "ne(@e,@e,@e)",
                    "in(@e,set(@k,@e,@n))", "notin(@e,set(@v,@e))", "in(@e,set(0,1))", "not(@p)",
                    "imp(@p,@p)", "and(@p,@p)", "or(@p,@p,@p)", "xor(@p,@p,@p)", "iff(@p,@p,@p)"});
    --depth_;
    return text;
  }

  Random random_;
  std::vector<int> order_;
  size_t next_ = 0;
  int depth_ = 0;
};

const std::map<string, string> kPatterns = {
    {"intension", "<intension>@p</intension>"},
    {"linear", "<intension><function>@o(add(@t,mul(@n,@t),@t),sub(@t,@t))</function></intension>"},
    {"definition", "<intension>eq(@v,add(@t,@t,neg(@t),mul(@t,@k),@v))</intension>"},
    {"clause", "<clause>@v not(@v) @v not(@v) @v</clause>"},
    {"instantiation", "<instantiation><list>@v{3}</list><values>@kx2 @k</values></instantiation>"},
    {"extensionOfTerms",
     "<extension><list>add(@v,@t) @t "
     "@k</list><conflicts>(@k,@k,*)(@k,*,*)(*,@k,@k)</conflicts></extension>"},
    {"hybrid",
     "<extension "
     "type='hybrid-2'><list>@v{5}</list><supports>(@h,@h,@h,*,@h)(@h,*,@h,@h,*)(*,@h,*,@h,@h)</supports></"
     "extension>"},
    {"slide",
     "<slide circular='@f'><list offset='2'>@t{5}</list><intension>@o(add(%0,%1),%2)</intension></slide>"},
    {"regular",
     "<regular><list>@t{5}</list><transitions>@q{9}@q{5}</transitions><start>q0</start><final>q1 "
     "q2</final></regular>"},
    {"mdd",
     "<mdd><list>@t{3}</list><transitions>(c,@k,t)(r,@k,a)(r,@k,b)(a,@k,c)(b,@k,c)(b,@k,d)(d,@k,t)</"
     "transitions></mdd>"},
    {"allDifferent", "<allDifferent>@t{4}</allDifferent>"},
    {"allDifferentPermutation",
     "<allDifferent>@v{5}</allDifferent><intension>le(max(x[0],x[1]),3)</"
     "intension><group><intension>lt(%0,4)</intension><args>x[0]</args><args>x[1]</args><args>x[2]</"
     "args><args>x[3]</args><args>x[4]</args></group>"},
    {"allDifferentExcept", "<allDifferent><list>@t{5}</list><except>@k{2}</except></allDifferent>"},
    {"allDifferentLong", "<allDifferent><list>@t{5} 0x70 1</list><except>0</except></allDifferent>"},
    {"allDifferentLists",
     "<allDifferent><list>@t{2}</list><list>@t{2}</list><list>@t{2}</list><except>(@k,@k)</except></"
     "allDifferent>"},
    {"allDifferentPlainLists",
     "<allDifferent><list>@v @v</list><list>@v @v</list><list>@v @k</list></allDifferent>"},
    {"allDifferentMatrix", "<allDifferent><matrix>(@t,@t,@t)(@t,@t,@t)</matrix></allDifferent>"},
    {"allEqual", "<allEqual>@t{3}</allEqual>"},
    {"allEqualExcept", "<allEqual><list>@t{4}</list><except>@k</except></allEqual>"},
    {"ordered", "<ordered><list>@t{3}</list><lengths>@a -1</lengths><operator>@o</operator></ordered>"},
    {"lex", "<lex><list>@t{3}</list><list>@t{3}</list><list>@a{3}</list><operator>@o</operator></lex>"},
    {"lexMatrix", "<lex><matrix>(@t,@t)(@t,@t)</matrix><operator>@o</operator></lex>"},
    {"precedence", "<precedence><list>@t{5}</list><values covered='@f'>2 0 3</values></precedence>"},
    {"precedenceOfDomains", "<precedence>@v{5}</precedence>"},
    {"sum", "<sum><list>@t{5}</list><coeffs>@n @n @a -1 1</coeffs>@c</sum>"},
    {"count", "<count><list>@t{5}</list><values>@a{2}</values>@c</count>"},
    {"nValues", "<nValues><list>@t{5}</list><except>@n</except>@c</nValues>"},
    {"cardinality",
     "<cardinality><list>@t{4}</list><values closed='@f'>0 @a 2</values><occurs>@v 0..2 "
     "1</occurs></cardinality>"},
    {"minimum", "<minimum><list>@t{5}</list>@c</minimum>"},
    {"maximum", "<maximum><list>@t{5}</list>@c</maximum>"},
    {"element", "<element><list startIndex='@k'>@t{3} @k</list><index>@t</index><value>@t</value></element>"},
    {"elementOfConstants", "<element><list>@n{4}</list><index>@t</index>@c</element>"},
    {"elementWithCondition", "<element><list>@t{4}</list><index>@t</index>@c</element>"},
    {"elementWithoutIndex", "<element><list>@t{4}</list><value>@a</value></element>"},
    {"elementFirst", "<element><list startIndex='1'>@t{4}</list><index rank='first'>@t</index>@c</element>"},
    {"maximumIndex", "<maximum><list>@t{4}</list><index rank='last'>@v</index>@c</maximum>"},
    {"minimumArg", "<minimumArg><list>@t{4}</list>@c</minimumArg>"},
    {"elementMatrix",
     "<element><matrix startRowIndex='1'>(@a,@a,@t)(@t,@a,@a)</matrix><index>@v "
     "@v</index><value>@v</value></element>"},
    {"channel", "<channel>@v{4}</channel>"},
    {"channelLists", "<channel><list startIndex='1'>@v @t</list><list>@v{2}</list></channel>"},
    {"channelUnequal", "<channel><list>@t @v</list><list startIndex='1'>@v{3}</list></channel>"},
    {"channelValue", "<channel><list startIndex='@k'>@t{4}</list><value>@v</value></channel>"},
    {"noOverlap", "<noOverlap zeroIgnored='@f'><origins>@t{3}</origins><lengths>@a{3}</lengths></noOverlap>"},
    {"noOverlapBoxes",
     "<noOverlap "
     "zeroIgnored='@f'><origins>(@t,@t)(@t,@t)(@t,@k)</origins><lengths>(@a,@a)(@a,2)(3,@a)</lengths></"
     "noOverlap>"},
    {"cumulative",
     "<cumulative><origins>@t{4}</origins><lengths>@a{4}</lengths><heights>@a{4}</"
     "heights><condition>(le,@a)</condition></cumulative>"},
    {"cumulativeEnds",
     "<cumulative><origins>@v{2}</origins><lengths>@a{2}</lengths><ends>@v{2}</ends><heights>@a{2}</"
     "heights>@c</cumulative>"},
    {"binPacking", "<binPacking><list>@t{5}</list><sizes>@k{5}</sizes>@c</binPacking>"},
    {"binPackingLimits",
     "<binPacking><list>@t{4}</list><sizes>@k{4}</sizes><limits>@a{3}</limits></binPacking>"},
    {"binPackingLoads",
     "<binPacking><list>@v{3}</list><sizes>@k{3}</sizes><loads>@v{2}</loads></binPacking>"},
    {"knapsack",
     "<knapsack><list>@t{4}</list><weights>@k{4}</weights>@c<profits>@k{4}</profits>@c</knapsack>"},
    {"circuit", "<circuit>@v{4} @t</circuit>"},
    {"circuitOfSize", "<circuit><list startIndex='1'>@v{4}</list><size>@a</size></circuit>"},
};

}  // namespace

std::vector<string> constraint_kinds() {
  std::vector<string> kinds;
  kinds.reserve(kPatterns.size());
  for (const auto& [kind, pattern] : kPatterns) kinds.push_back(kind);
  return kinds;
}

string random_constraint_instance(const string& kind, uint64_t seed) {
  Writer writer(seed);
  const string declarations = writer.declarations();
  return xcsp(declarations, writer.fill(kPatterns.at(kind)));
}

string widened(const string& instance) {
  const size_t first = instance.find("<domain");
  return instance.substr(0, first) + "-2500..2500" + instance.substr(instance.find("</array>", first));
}

string crowded_instance(uint64_t seed) {
  const std::vector<std::pair<string, string>> patterns = {
      {"0..9", "<noOverlap><origins>x[]</origins><lengths>1 2 3 @k 1 2</lengths></noOverlap>"},
      {"0..4",
       "<cumulative><origins>x[]</origins><lengths>1 2 2 3 @k 2</lengths><heights>2 1 2 1 2 @k</heights>"
       "<condition>(le,3)</condition></cumulative>"},
      {"0..6",
       "<cumulative><origins>x[]</origins><lengths>1x6</lengths><heights>2 2 2 2 2 add(@k,3)</heights>"
       "<condition>(le,6)</condition></cumulative>"
       "<intension>or(lt(max(x[0],x[1],x[2],x[3],x[4],x[5]),2),gt(min(x[0],x[1],x[2],x[3],x[4],x[5]),4))"
       "</intension>"},
      {"0..5",
       "<circuit>x[]</circuit><intension>gt(min(x[3],x[4],x[5]),x[0])</intension>"
       "<intension>and(ne(x[0],0),ne(x[5],5))</intension>"},
      {"0..5", "<circuit>x[]</circuit><intension>lt(max(x[0],x[1]),add(@k,2))</intension>"},
      {"0..5", "<allDifferent>x[]</allDifferent><intension>lt(add(x[0],x[1],x[2]),add(@k,4))</intension>"},
      {"0..2", "<channel><list>x[0..2]</list><list>x[3..5]</list></channel>"},
      {"0..5",
       "<allDifferent>x[0..3] add(x[4],1)</allDifferent><intension>lt(x[0],add(x[5],@k))</intension>"},
      {"0..6", "<noOverlap><origins>x[0..4]</origins><lengths>2 1 @k 1 2</lengths></noOverlap>"},
  };
  const auto& [domain, pattern] = patterns[seed % patterns.size()];
  return xcsp("<array id='x' size='[6]'>" + domain + "</array>", Writer(seed).fill(pattern));
}

string open_instance(uint64_t seed) {
  const std::vector<std::pair<string, string>> patterns = {
      {"0..5",
       "<cumulative><origins>x[0..2]</origins><lengths>3 x[3] 2</lengths><heights>x[4] 2 "
       "x[3]</heights><condition>(le,x[5])</condition></cumulative>"},
      {"0..4",
       "<cumulative><origins>x[0..1]</origins><lengths>x[2] 3</lengths><heights>x[3] "
       "x[4]</heights><condition>(le,x[5])</condition></cumulative>"},
      {"0..3",
       "<cumulative><origins>x[0..3]</origins><lengths>1 2 x[4] 2</lengths><heights>2 x[4] 3 "
       "2</heights><condition>(le,add(x[5],1))</condition></cumulative>"},
      {"0..7",
       "<noOverlap><origins>x[0..3]</origins><lengths>2 add(x[4],1) 3 add(x[5],1)</lengths></noOverlap>"},
      {"0..12",
       "<intension>eq(mul(x[0],x[1]),add(x[2],x[3]))</intension><intension>eq(max(x[0],x[3],x[4]),x[5])</"
       "intension>"},
      {"0..12",
       "<element><list>add(x[0],x[1]) x[2] "
       "x[3]</list><index>x[4]</index><value>add(x[5],x[1])</value></element>"},
      {"0..3",
       "<element><list>x[0..3]</list><index>x[4]</index><value>x[5]</value></"
       "element><intension>or(eq(x[0],x[1]),eq(x[2],add(x[3],1)),ne(add(x[4],x[0]),x[5]))</intension>"},
      {"0..3", "<lex><list>x[0..2]</list><list>x[3..5]</list><operator>lt</operator></lex>"},
      {"0..40",
       "<intension>lt(add(x[0],x[3]),add(x[1],9))</intension><intension>le(x[1],x[2])</"
       "intension><intension>or(le(add(x[2],x[4]),add(x[0],9)),ne(add(x[5],x[3]),x[4]))</"
       "intension><intension>le(add(x[2],x[5]),add(x[0],12))</intension>"},
  };
  const auto& [domain, constraints] = patterns[seed % patterns.size()];
  return xcsp("<array id='x' size='[6]'>" + domain + "</array>", constraints);
}

}  // namespace becc::test
