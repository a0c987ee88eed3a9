// SPDX-License-Identifier: MIT
#include "toolchain/front/keywords.hpp"

#include <llvm/ADT/StringExtras.h>

namespace seg286::front {
namespace {

namespace tok = clang::tok;

enum class Distance { kNone, kNear, kFar, kHuge };

bool is_qualifier(const clang::Token& token) {
  return token.isOneOf(tok::kw_const, tok::kw_volatile, tok::kw_restrict);
}

bool is_indirection(const clang::Token& token) { return token.isOneOf(tok::star, tok::amp, tok::ampamp); }
bool opens(const clang::Token& token) { return token.isOneOf(tok::l_paren, tok::l_square, tok::l_brace); }
bool closes(const clang::Token& token) { return token.isOneOf(tok::r_paren, tok::r_square, tok::r_brace); }

class KeywordTranslator {
 public:
  KeywordTranslator(Tokens source, const Job& job, clang::Preprocessor& preprocessor)
      : in_(std::move(source)), job_(job), preprocessor_(preprocessor) {}

  Translated run() {
    for (; at_ < in_.size(); ++at_) {
      while (distance_at(at_) != Distance::kNone && continues_type(at_ + 1)) {
        std::swap(in_[at_], in_[at_ + 1]);
        out_.tokens.push_back(in_[at_++]);
      }
      if (const auto pending = endings_.find(at_); pending != endings_.end()) add(pending->second);
      if (in_[at_].is(tok::semi)) type_is_huge_ = false;
      if (const Distance distance = distance_at(at_); distance != Distance::kNone) {
        translate(distance);
      } else {
        out_.tokens.push_back(in_[at_]);
      }
    }
    return std::move(out_);
  }

 private:
  const clang::Token& token(size_t at) const { return in_[std::min(at, in_.size() - 1)]; }
  bool follows(tok::TokenKind kind) const { return at_ > 0 && in_[at_ - 1].is(kind); }

  Distance distance_at(size_t at) const {
    if (token(at).isNot(tok::identifier)) return Distance::kNone;
    llvm::StringRef name = token(at).getIdentifierInfo()->getName();
    const bool reserved = name.consume_front("__");
    const Distance distance = name == "far"    ? Distance::kFar
                              : name == "near" ? Distance::kNear
                              : name == "huge" ? Distance::kHuge
                                               : Distance::kNone;
    if (distance == Distance::kNone || reserved) return distance;
    const bool plain =
        job_.plain_keywords && !preprocessor_.getSourceManager().isInSystemHeader(token(at).getLocation());
    return plain ? distance : Distance::kNone;
  }

  // Whether the token is one more word of the type, as in `far char *p` or `char far const *p`.
  bool continues_type(size_t at) const {
    const clang::Token& word = token(at);
    if (word.is(tok::identifier))
      return distance_at(at) == Distance::kNone && token(at + 1).isOneOf(tok::identifier, tok::star);
    return is_qualifier(word) ||
           word.isOneOf(tok::kw_void, tok::kw_char, tok::kw_short, tok::kw_int, tok::kw_long, tok::kw_signed,
                        tok::kw_unsigned, tok::kw_float, tok::kw_double, tok::kw_struct, tok::kw_union,
                        tok::kw_enum, tok::kw_static, tok::kw_extern);
  }

  size_t after_group(size_t at) const {
    int depth = 0;
    do {
      depth += opens(token(at)) ? 1 : closes(token(at)) ? -1 : 0;
    } while (++at < in_.size() && depth > 0);
    return at;
  }

  size_t after_name(size_t at) const {
    while (token(at).is(tok::identifier) && token(at + 1).is(tok::coloncolon)) at += 2;
    return token(at).is(tok::identifier) ? at + 1 : at;
  }

  size_t after_declarator(size_t at) const {
    while (is_indirection(token(at)) || is_qualifier(token(at)) || distance_at(at) != Distance::kNone) ++at;
    for (at = after_name(at); token(at).isOneOf(tok::l_paren, tok::l_square);) at = after_group(at);
    return at;
  }

  // The model alone decides how functions are called.
  bool belongs_to_function() const {
    if (token(at_ + 1).is(tok::identifier) && token(after_name(at_ + 1)).is(tok::l_paren)) return true;
    return follows(tok::l_paren) && token(after_group(at_ - 1)).is(tok::l_paren);
  }

  // Where the words of the type that has just been passed on begin.
  Tokens::iterator start_of_type() {
    auto start = out_.tokens.end();
    for (int depth = 0; start != out_.tokens.begin(); --start) {
      const clang::Token& before = start[-1];
      if (before.is(tok::r_brace) && (depth > 0 || start == out_.tokens.end())) {
        ++depth;
      } else if (depth > 0) {
        depth -= before.is(tok::l_brace) ? 1 : 0;
      } else if (opens(before) || closes(before) || before.isAnnotation() ||
                 before.isOneOf(tok::semi, tok::comma, tok::colon)) {
        break;
      }
    }
    return start;
  }

  void add(llvm::StringRef words) {
    static const std::map<llvm::StringRef, tok::TokenKind> punctuation{
        {"(", tok::l_paren}, {")", tok::r_paren}, {"*", tok::star},
        {"=", tok::equal},   {"{", tok::l_brace}, {"}", tok::r_brace}};
    const clang::SourceLocation place = token(at_).getLocation();
    for (const llvm::StringRef word : llvm::split(words, ' ')) {
      clang::Token& made = out_.tokens.emplace_back();
      made.startToken();
      made.setLocation(place);
      if (punctuation.count(word) != 0) {
        made.setKind(punctuation.at(word));
      } else if (llvm::isDigit(word[0]) || word[0] == '"') {
        made.setKind(word[0] == '"' ? tok::string_literal : tok::numeric_constant);
        preprocessor_.CreateString(word, made, place, place);
      } else {
        made.setIdentifierInfo(preprocessor_.getIdentifierInfo(word));
        made.setKind(made.getIdentifierInfo()->getTokenID());
      }
    }
  }

  void translate(Distance distance) {
    if (belongs_to_function()) return;
    const bool is_object = !is_indirection(token(at_ + 1));
    if (job_.model == compiler::Model::kHuge && distance == Distance::kHuge) return;
    if (is_object && distance == Distance::kHuge) note_huge_array();
    if (!has_far_data(job_.model)) return qualify(distance);
    if (is_object) return distance == Distance::kHuge ? make_type_huge() : mark_object(distance);
    const bool is_default = distance == Distance::kFar && job_.model == compiler::Model::kLarge;
    if (is_default || token(at_ + 1).isNot(tok::star)) return;
    add_sized_star(distance);
    ++at_;
  }

  // C++ cannot call even a trivial constructor for a far object, but it can fill one with zeros.
  bool needs_no_constructor() {
    const auto only_declares = [](const clang::Token& word) {
      return word.isOneOf(tok::kw_extern, tok::kw_typedef, tok::kw_using);
    };
    return preprocessor_.getLangOpts().CPlusPlus && token(at_ + 1).is(tok::identifier) &&
           (follows(tok::identifier) || follows(tok::greater) || follows(tok::r_brace)) &&
           std::none_of(start_of_type(), out_.tokens.end(), only_declares);
  }

  // Small data: an attribute of the type so far. Parentheses keep it from the other declarators.
  void qualify(Distance distance) {
    if (distance == Distance::kNear) return;
    const size_t end = after_declarator(at_ + 1);
    if (token(end).is(tok::semi) && needs_no_constructor()) endings_[end] = "= { }";
    const bool has_others = follows(tok::comma) || token(end).isOneOf(tok::comma, tok::equal);
    if (has_others && !follows(tok::l_paren) && endings_.emplace(end, ")").second) add("(");
    add(distance == Distance::kFar
            ? "__attribute__ ( ( opencl_generic ) )"
            : "__attribute__ ( ( address_space ( " + std::to_string(compiler::kHugeSpace) + " ) ) )");
  }

  void add_sized_star(Distance distance) {
    clang::IdentifierTable& names = preprocessor_.getIdentifierTable();
    names.get("__ptr32", tok::kw___ptr32);
    names.get("__uptr", tok::kw___uptr);
    names.get("__ptr64", tok::kw___ptr64);
    add(distance == Distance::kNear ? "* __ptr32 __uptr" : "* __ptr64");
  }

  // Large data: the keyword says only where the object lies.
  void mark_object(Distance distance) {
    const auto is_typedef = [](const clang::Token& word) { return word.is(tok::kw_typedef); };
    const size_t end = after_name(at_ + 1);
    const auto start = start_of_type();
    const bool is_parameter = token(after_declarator(at_ + 1)).is(tok::r_paren) ||
                              (start != out_.tokens.begin() && start != out_.tokens.end() &&
                               start[-1].isOneOf(tok::l_paren, tok::comma));
    if (end == at_ + 1 || is_parameter || std::any_of(start, out_.tokens.end(), is_typedef)) return;
    endings_[after_declarator(at_ + 1)] =
        std::string("__attribute__ ( ( section ( \"") +
        (distance == Distance::kFar ? compiler::kFarMark : compiler::kNearMark) +
        token(end - 1).getIdentifierInfo()->getName().str() + "\" ) ) )";
  }

  // Large model: only a pointer can name the huge space, so the type becomes what one points at.
  void make_type_huge() {
    if (std::exchange(type_is_huge_, true) && follows(tok::comma)) return;
    if (follows(tok::comma)) {
      clang::DiagnosticsEngine& messages = preprocessor_.getDiagnostics();
      messages.Report(token(at_).getLocation(),
                      messages.getCustomDiagID(clang::DiagnosticsEngine::Error,
                                               "a huge object must come first in its declaration"));
      return;
    }
    const auto start =
        std::stable_partition(start_of_type(), out_.tokens.end(), [](const clang::Token& word) {
          return word.isOneOf(tok::kw_static, tok::kw_extern, tok::kw_typedef);
        });
    const Tokens type(start, out_.tokens.end());
    out_.tokens.erase(start, out_.tokens.end());
    add("__typeof__ ( * (");
    llvm::append_range(out_.tokens, type);
    add_sized_star(Distance::kHuge);
    add(") 0 )");
  }

  void note_huge_array() {
    size_t end = after_name(at_ + 1);
    if (token(end).isNot(tok::l_square)) return;
    while (!token(end).isOneOf(tok::comma, tok::semi, tok::r_paren, tok::eof)) end = after_group(end);
    out_.huge_arrays[token(at_ + 1).getLocation()] = true;
    // A keyword is not passed on, so the end is marked at the token after it.
    out_.huge_arrays.emplace(token(end + (distance_at(end + 1) == Distance::kNone ? 1 : 2)).getLocation(),
                             false);
  }

  Tokens in_;
  const Job& job_;
  clang::Preprocessor& preprocessor_;
  size_t at_ = 0;
  std::map<size_t, std::string> endings_;  // of declarators: the words that go before each of these tokens
  bool type_is_huge_ = false;              // in this declaration
  Translated out_;
};

}  // namespace

Translated translate_keywords(Tokens source, const Job& job, clang::Preprocessor& preprocessor) {
  return KeywordTranslator(std::move(source), job, preprocessor).run();
}

}  // namespace seg286::front
