// SPDX-License-Identifier: MIT
// The program grows from patterns, in which these stand for:
//   $T the type    $U an unsigned type at least as wide as it and as int    $w its width    $n a number below
//   that $e an expression of the type    $x one of any type    $c a condition    $k a constant    $i an index
//   below 16 $l a place to assign    $v a variable    $b a block    $L a loop body, with counter $I    $f a
//   call $N a small count    $S the cases of a switch
// Expressions have no side effects, so their order of evaluation does not matter.
#include "testbench/toolchain/random_program.hpp"

#include <fmt/core.h>

#include <array>
#include <random>
#include <vector>

namespace seg286::test {
namespace {

struct Type {
  const char* name;
  const char* work;
  unsigned width;
};

constexpr std::array<Type, 8> kTypes{{{"i16", "unsigned", 16},
                                      {"u16", "unsigned", 16},
                                      {"u8", "unsigned", 8},
                                      {"i8", "unsigned", 8},
                                      {"u32", "u32", 32},
                                      {"i32", "u32", 32},
                                      {"u64", "u64", 64},
                                      {"i64", "u64", 64}}};

using Patterns = std::vector<const char*>;

// clang-format off
const Patterns kArithmetic{
    "$U($e) + $U($e)", "$U($e) + $U($k)", "$U($e) - $U($e)", "$U($e) - $U($e)", "$U($e) * $U($e)", "$U($e) * $U($k)",
    "$e & $e", "$e & $k", "$e | $e", "$e | $k", "$e ^ $e", "~$e", "-$U($e)", "$U($e) << $n", "$e >> $n", "$e >> $n",
    "$U($e) << (u8($x) % $w)", "$e >> (u8($x) % $w)", "$e / divisor($e)", "$e % divisor($e)", "$e / divisor($k)",
    "$e % divisor($k)", "$x", "$x", "$x", "$c", "$c ? $e : $e", "$c ? $k : $k", "smaller($e, $e)",
    "$U($v) + $U($v)", "i32(i16($x)) * i16($x)", "u32(u16($x)) * u16($x)"};
const Patterns kBuiltins{
    "__builtin_popcountg(u32($x))", "__builtin_clzg(u16($x), 16)", "__builtin_ctzg(u32($x), 32)",
    "__builtin_clzg(u8($x), 8)", "__builtin_bswap16($x)", "__builtin_bswap32($x)", "__builtin_bswap64($x)",
    "__builtin_rotateleft$w($e, $x)", "__builtin_rotateright$w($e, $x)", "__builtin_rotateleft$w($e, $n)",
    "__builtin_bitreverse$w($e)", "checked_add($e, $e, $k)", "checked_sub($e, $e, $k)", "checked_mul($e, $e, $k)",
    "__builtin_elementwise_add_sat(i32($x), i32($x))", "__builtin_elementwise_sub_sat(u32($x), u32($x))",
    "__builtin_elementwise_abs(i32(i16($x)))", "swap_halves(pairs[$i]).a", "rotate({{u8($x), u8($x), 7}}).a[$i % 3]",
    "i32(scaled(i16($x), i8($x)))", "i64(halfway(u32($x), i32($x)))", "three_quarters(u64($x))",
    "halfway(u16($x), i16($x)) < scaled(i16($x), 2)",
    "sum_arguments(i32($x), u32($x), pairs[$i], u64($x))"};
const Patterns kConditions{
    "$e < $e", "$e <= $e", "$e > $e", "$e >= $e", "$e == $e", "$e != $e", "$e < $k", "$e > $k", "$e >= $k", "$e != $k",
    "$e == $T(0)", "$e < $T(0)", "($e & $k) != $T(0)", "($e & $T(1)) == $T(0)", "$c && $c", "$c || $c", "!$c",
    "$c != $c"};
const Patterns kPlaces{
    "bytes[$i]", "words[$i]", "words[$i]", "longs[$i]", "local[$i % 8]", "local[$N]", "pairs[$i].a", "pairs[$i].b",
    "records[$i % 4].b", "records[$i % 4].c", "records[1].d", "records[3].g", "records[2].e", "records[$i % 4].f",
    "records[$i % 4].list[$i % 8]", "pointer[$i % 8]", "*pointer", "far_bytes[$i]", "far_words[$i]", "far_longs[$i]",
    "far_records[$i % 4].e", "far_records->pair.b", "($c ? far_words[$i] : words[$i])", "shaky"};
const Patterns kStatements{
    "$v = $x;", "$v = $x;", "$v = $x;", "$v ^= $x;", "$l = $x;", "$l = $x;", "$l ^= $x;", "$l |= $k;",
    "bytes[$i] += u8($x);", "longs[$i] += u32($x);", "far_longs[$i] -= u32($x);", "--far_bytes[$i];", "++longs[$i];",
    "mix(u32($x));", "mix_wide($v);", "$v = $f;", "$v = $f;", "pointer = words + $i % 8;",
    "records[$i % 4] = bump(records[$i % 4], u8($x));", "{ Record r = records[$i % 4]; far_records[$i % 4] = r; }",
    "{ u16 kept = *pointer; words[$N] = $x; local[$N] = $k; mix(kept); }",
    "{ u32 kept = far_longs[$N]; far_longs[$i % 7] ^= $k; $v ^= kept; }",
    "pairs[$i] = far_records[$i % 4].pair;", "__builtin_memset(bytes + $i, u8($x), $i);",
    "__builtin_memset(bytes + $i, u8($x), $N * 3);", "__builtin_memmove(bytes + $i, bytes + $i, $i);",
    "__builtin_memcpy(bytes + 20, bytes + $N, $N * 2 + 1);"};
const Patterns kControl{
    "if ($c) $b", "if ($c) $b", "if ($c) $b else $b", "if ($c) $b else $b", "if ($c && $c) return $x;",
    "for (u16 $I = 0; $I < $N + 2; ++$I) $L", "for (i8 $I = $i % 8; $I > 0; --$I) $L",
    "for (u32 $I = $i % 4; $I < 8; $I += 2) $L", "switch (u8($x) % 12) $S", "switch ($x) $S",
    "for (i16* p = words + $N; p != words + 16; ++p) *p ^= i16($x);",
    "for (u32 k = $N, n = $i; k < n; ++k) longs[k] += bytes[k * 2 + $N] >> (far_longs[$N] >> 9 & 3);",
    "for (u16 k = 0, n = $i, at = $i; k < n; ++k) bytes[at + k] = bytes[k + $N];",
    "{ i16 x = $x; i16* p = words; for (u8 n = $i; n > 0; --n) *p++ = x; mix(p - words); }",
    "for (u16 k = 0; k < 16; ++k) far_words[k] ^= words[k] ^ i16($x);",
    "{ u8 n = $i + 1; u16 vla[n]; for (u8 k = 0; k < n; ++k) vla[k] = $x; mix(vla[$i % n]); }"};
// clang-format on

constexpr int kFunctions = 5;
constexpr unsigned kLoopRounds = 6;        // on average
constexpr unsigned kMostStatements = 600;  // that one call of a function runs

class Generator {
 public:
  explicit Generator(uint64_t seed) : random_(seed) {}

  std::string program() {
    // Programs of words alone put pressure on the registers in other ways than those with wide types.
    type_count_ = std::array<size_t, 5>{2, 4, 6, 6, kTypes.size()}[below(5)];
    std::string text = "#include \"random_support.hpp\"\n\n";
    for (int number = 0; number < 3; ++number) text += declare(fmt::format("g{}", number), true);
    for (int number = 0; number < kFunctions; ++number) text += function();
    variables_.resize(3);
    text += expand("int main() {\nfill(u32($k));\n", kTypes[4], 0);
    for (int round = 0; round < 3; ++round) {
      for (const Function& callee : functions_) {
        text += "mix_wide(" + callee.name + "(";
        for (size_t i = 0; i < callee.parameters; ++i)
          text += fmt::format("{}longs[{}]", i == 0 ? "" : ", ", below(16));
        text += "));\n";
      }
      text += "mix_wide(g0);\nmix_wide(g1);\nmix_wide(g2);\nreport();\n";
    }
    return text + "}\n";
  }

 private:
  struct Function {
    std::string name;
    size_t parameters;
    unsigned cost;
  };

  size_t below(size_t limit) { return random_() % limit; }
  const char* pick(const Patterns& patterns) { return patterns[below(patterns.size())]; }
  const Type& any_type() { return kTypes[below(type_count_)]; }

  std::string constant(const Type& type) {
    const uint64_t power = uint64_t{1} << below(type.width);
    const std::array<uint64_t, 8> choices{below(4),  below(20), -below(20), power,
                                          power - 1, -power,    random_(),  random_() << 16};
    return fmt::format("{}({:#x}ull)", type.name, choices[below(choices.size())]);
  }

  std::string declare(const std::string& name, bool global) {
    const Type& type = any_type();
    const std::string value = global ? constant(type) : expression(type, 1);
    variables_.push_back(name);
    return fmt::format("{} {} = {};\n", type.name, name, value);
  }

  std::string expression(const Type& type, int depth) {
    const size_t kind = below(20);
    const char* pattern = kind < 12 ? "$v" : kind < 14 ? "$k" : "$l";
    if (depth <= 0 && kind >= 14) pattern = depth < 0 ? "$v" : "$l";
    if (depth > 0 && below(5) != 0) pattern = pick(below(10) == 0 ? kBuiltins : kArithmetic);
    return type.name + ("(" + expand(pattern, type, depth - 1) + ")");
  }

  std::string index(int depth) {
    if (!counters_.empty() && below(2) == 0) return counters_[below(counters_.size())];
    return below(4) == 0 ? std::to_string(below(16))
                         : "(u8(" + expression(any_type(), std::min(depth, 1)) + ") % 16)";
  }

  std::string call(int depth) {
    const Function* callee = functions_.empty() ? nullptr : &functions_[below(functions_.size())];
    if (callee == nullptr || cost_ + repeats_ * callee->cost > kMostStatements)
      return expression(any_type(), depth);
    cost_ += repeats_ * callee->cost;
    std::string text = callee->name + "(";
    for (size_t i = 0; i < callee->parameters; ++i) text += (i == 0 ? "" : ", ") + expression(any_type(), 1);
    return text + ")";
  }

  std::string block(size_t statements) {
    ++nesting_;
    std::string text = "{\n";
    for (size_t i = 0; i < statements; ++i) {
      cost_ += repeats_;
      const bool control = nesting_ <= 3 && below(nesting_ + 2) == 0;
      const char* pattern = pick(control ? kControl : kStatements);
      if (!counters_.empty() && below(12) == 0)
        pattern = below(2) == 0 ? "if ($c) break;" : "if ($c) continue;";
      text += expand(pattern, any_type(), 2) + "\n";
    }
    --nesting_;
    return text + "}";
  }

  std::string loop_body() {
    counters_.push_back(counter());
    repeats_ *= kLoopRounds;
    std::string text = block(1 + below(4));
    repeats_ /= kLoopRounds;
    counters_.pop_back();
    return text;
  }

  std::string counter() const { return fmt::format("i{}", counters_.size()); }

  std::string cases() {
    std::string text = "{\n";
    const size_t stride = below(3) == 0 ? 4 : 1;
    for (size_t label = below(3), left = 2 + below(6); left > 0 && label < 16;
         --left, label += 1 + below(stride)) {
      text += fmt::format("case {}: ", label);
      text += block(1);
      if (below(4) != 0) text += " break;\n";
    }
    return text + "default: " + block(1) + "}";
  }

  std::string substitute(char code, const Type& type, int depth) {
    // clang-format off
    switch (code) {
      case 'T': return type.name;
      case 'U': return type.work;
      case 'w': return std::to_string(type.width);
      case 'n': return std::to_string(below(type.width));
      case 'N': return std::to_string(below(7));
      case 'e': return expression(type, depth);
      case 'x': return expression(any_type(), depth);
      case 'k': return constant(type);
      case 'i': return index(depth - 1);
      case 'l': return expand(pick(kPlaces), type, depth - 1);
      case 'v': return variables_[below(variables_.size())];
      case 'b': return block(1 + below(3));
      case 'L': return loop_body();
      case 'I': return counter();
      case 'f': return call(depth);
      case 'S': return cases();
      default: break;
    }
    // clang-format on
    const char* pattern = depth < 0 ? "$e < $e" : pick(kConditions);
    return "(" + expand(pattern, any_type(), depth - 1) + ")";
  }

  std::string expand(const char* pattern, const Type& type, int depth) {
    std::string text;
    for (; *pattern != '\0'; ++pattern) {
      text += *pattern == '$' ? substitute(*++pattern, type, depth) : std::string(1, *pattern);
    }
    return text;
  }

  std::string function() {
    variables_.resize(3);
    cost_ = 1;
    const std::string name = fmt::format("f{}", functions_.size());
    const size_t parameters = 1 + below(5);
    std::string text = below(4) == 0 ? "\nstatic " : "\n[[gnu::noinline]] ";
    text += any_type().name + (" " + name + "(");
    for (size_t i = 0; i < parameters; ++i) {
      variables_.push_back(fmt::format("p{}", i));
      text += fmt::format("{}{} p{}", i == 0 ? "" : ", ", any_type().name, i);
    }
    text += ") {\ni16 local[8] = {1, -2};\ni16* pointer = local;\n";
    for (size_t i = below(6); i > 0; --i) text += declare(fmt::format("v{}", i), false);
    text += block(4 + below(7)) + "\nreturn u32(0)";
    for (size_t i = 3; i < variables_.size(); ++i) text += " + u32(" + variables_[i] + ")";
    text += " + local[p0 & 7];\n}\n";
    // A function that is called through a pointer keeps the public calling convention.
    const bool indirect = below(3) == 0;
    if (indirect) text += fmt::format("auto* volatile to_{0} = {0};\n", name);
    functions_.push_back({(indirect ? "to_" : "") + name, parameters, cost_});
    return text;
  }

  std::mt19937_64 random_;
  size_t type_count_ = 0;
  std::vector<Function> functions_;
  std::vector<std::string> variables_;
  std::vector<std::string> counters_;
  unsigned nesting_ = 0;
  unsigned repeats_ = 1;
  unsigned cost_ = 0;
};

}  // namespace

std::string random_program(uint64_t seed) { return Generator(seed).program(); }

}  // namespace seg286::test
