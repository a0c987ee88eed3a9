// SPDX-License-Identifier: MIT
#include "toolchain/dwarf/describe.hpp"

#include <llvm/ADT/SetVector.h>

#include <set>

#include "toolchain/dwarf/entries.hpp"
#include "toolchain/dwarf/lines.hpp"
#include "toolchain/dwarf/text.hpp"
#include "toolchain/ir/passes.hpp"

namespace seg286::dwarf {
namespace {

using namespace llvm::dwarf;  // NOLINT(google-build-using-namespace)

struct Sections {
  std::string info;
  std::string line;
  std::string ranges;
  Abbreviations abbreviations;
  int range_lists = 0;
};

const llvm::DIScope* plain(const llvm::DIScope* scope) {
  const auto* local = llvm::dyn_cast_or_null<llvm::DILocalScope>(scope);
  return local == nullptr ? scope : local->getNonLexicalBlockFileScope();
}

bool lies_within(const llvm::DIScope* inner, const llvm::DIScope* outer) {
  while (inner != nullptr && inner != outer) inner = inner->getScope();
  return inner != nullptr;
}

// A function of a library may have lines too, of the user's code that was inlined into it.
const llvm::DICompileUnit* unit_of(const FunctionRecord& record,
                                   const std::vector<std::string>& system_folders) {
  const llvm::DISubprogram* source = record.function->getSubprogram();
  if (source != nullptr && is_full(source->getUnit())) return source->getUnit();
  for (const auto& line : record.lines) {
    if (const llvm::DILocation* place = LineProgram::shown(line.second, system_folders))
      return place->getScope()->getSubprogram()->getUnit();
  }
  return nullptr;
}

class UnitWriter {
 public:
  UnitWriter(const llvm::Module& module, const llvm::DICompileUnit& unit, const std::string& label,
             const std::vector<std::string>& system_folders, Sections& out)
      : unit_(unit), label_(label), lines_(system_folders), types_(label, out.abbreviations), out_(out) {
    lines_.file_number(unit.getFile());
    for (const llvm::GlobalVariable& variable : module.globals()) {
      const auto* described = llvm::dyn_cast_or_null<llvm::DIGlobalVariableExpression>(
          variable.getMetadata(llvm::LLVMContext::MD_dbg));
      if (described != nullptr && !variable.isDeclarationForLinker() &&
          described->getExpression()->getNumElements() == 0)
        storage_[described->getVariable()] = &variable;
    }
  }

  void add(const FunctionRecord& record) {
    lines_.add(record);
    const llvm::DISubprogram* source = record.function->getSubprogram();
    if (source == nullptr || source->getUnit() != &unit_) return;
    const std::string start = compiler::assembly_name(*record.function);
    const auto types = source->getType()->getTypeArray();
    note_namespaces(source->getScope());
    Entry entry(DW_TAG_subprogram);
    types_.refer(entry, types.size() == 0 ? nullptr : types[0])
        .string(DW_AT_name, qualified_name(source->getScope(), source->getName()))
        .string(DW_AT_linkage_name, source->getLinkageName().str())
        .flag(DW_AT_external, !source->isLocalToUnit())
        .flag(DW_AT_prototyped, source->isPrototyped())
        .number(DW_AT_decl_file, lines_.file_number(source->getFile()))
        .number(DW_AT_decl_line, source->getLine())
        .raw(DW_AT_low_pc, DW_FORM_addr, far_address(start, *record.function))
        .raw(DW_AT_high_pc, DW_FORM_data2, dw(record.end + "-" + start))
        .expression(DW_AT_frame_base, {static_cast<char>(DW_OP_call_frame_cfa)});
    entry.children = contents(record, source, locals_of(record, *source));
    functions_ += out_.abbreviations.text_of(entry);
  }

  void finish() {
    Entry entry(DW_TAG_compile_unit);
    entry.string(DW_AT_producer, "seg286-cc")
        .number(DW_AT_language, isCPlusPlus(static_cast<SourceLanguage>(unit_.getSourceLanguage()))
                                    ? DW_LANG_C_plus_plus
                                    : DW_LANG_C99)
        .string(DW_AT_name, unit_.getFilename().str())
        .string(DW_AT_comp_dir, unit_.getDirectory().str())
        .raw(DW_AT_low_pc, DW_FORM_addr, dd("0"))
        .raw(DW_AT_stmt_list, DW_FORM_sec_offset, dd(label_ + ".lines"));
    entry.children = functions_;
    for (const auto* each : unit_.getGlobalVariables()) {
      if (!llvm::isa_and_nonnull<llvm::DILocalScope>(each->getVariable()->getScope()))
        entry.children += variable_entry(*each->getVariable(), std::nullopt);
    }
    // gdb accepts n::x only if it knows n.
    for (const std::string& name : namespaces_)
      entry.children += out_.abbreviations.text_of(Entry(DW_TAG_namespace).string(DW_AT_name, name));
    Entry unused(0);
    for (const llvm::DICompositeType* each : unit_.getEnumTypes()) types_.refer(unused, each);
    entry.children += types_.text();
    out_.info +=
        measured(label_, dw("4") + dd("?abbreviations") + db({4}) + out_.abbreviations.text_of(entry));
    out_.line += lines_.text(label_ + ".lines");
  }

 private:
  using Locals = llvm::MapVector<const llvm::DIVariable*, std::optional<int>>;

  void note_namespaces(const llvm::DIScope* scope) {
    for (; llvm::isa_and_nonnull<llvm::DINamespace>(scope); scope = scope->getScope()) {
      if (!scope->getName().empty()) namespaces_.insert(qualified_name(scope->getScope(), scope->getName()));
    }
  }

  // The parameters first, in their order. What was optimised away is there with no place.
  Locals locals_of(const FunctionRecord& record, const llvm::DISubprogram& source) const {
    std::vector<const llvm::DILocalVariable*> all;
    for (const auto& each : record.variables) all.push_back(each.first);
    for (const llvm::DINode* node : source.getRetainedNodes()) {
      if (const auto* variable = llvm::dyn_cast<llvm::DILocalVariable>(node)) all.push_back(variable);
    }
    llvm::stable_sort(all, [](const auto* a, const auto* b) { return a->getArg() - 1 < b->getArg() - 1; });
    Locals locals;
    for (const llvm::DILocalVariable* variable : all)
      locals.insert({variable, record.variables.lookup(variable)});
    for (const auto* each : unit_.getGlobalVariables()) {
      if (llvm::isa_and_nonnull<llvm::DILocalScope>(each->getVariable()->getScope()))
        locals.insert({each->getVariable(), std::nullopt});
    }
    return locals;
  }

  std::string variable_entry(const llvm::DIVariable& variable, std::optional<int> offset) {
    const auto* local = llvm::dyn_cast<llvm::DILocalVariable>(&variable);
    const auto* global = llvm::dyn_cast<llvm::DIGlobalVariable>(&variable);
    if (global != nullptr && variable.getName().empty()) return "";  // a string literal
    note_namespaces(variable.getScope());
    const llvm::DIDerivedType* member =
        global == nullptr ? nullptr : global->getStaticDataMemberDeclaration();
    Entry entry(local != nullptr && local->isParameter() ? DW_TAG_formal_parameter : DW_TAG_variable);
    types_.refer(entry, variable.getType())
        .string(DW_AT_name, qualified_name(member != nullptr ? member->getScope() : variable.getScope(),
                                           variable.getName()))
        .flag(DW_AT_artificial, local != nullptr && local->isArtificial())
        .flag(DW_AT_external, storage_.contains(global) && !global->isLocalToUnit());
    if (offset) entry.expression(DW_AT_location, static_cast<char>(DW_OP_fbreg) + signed_leb(*offset));
    if (const llvm::GlobalVariable* storage = storage_.lookup(global)) {
      entry.raw(DW_AT_location, DW_FORM_exprloc,
                db({5, DW_OP_addr}) + far_address(compiler::assembly_name(*storage), *storage));
    }
    return out_.abbreviations.text_of(entry);
  }

  // The variables of a scope, and the blocks within it that have any.
  std::string contents(const FunctionRecord& record, const llvm::DIScope* scope, const Locals& locals) {
    std::string text;
    llvm::SetVector<const llvm::DIScope*> blocks;
    for (const auto& [variable, offset] : locals) {
      const llvm::DIScope* around = plain(variable->getScope());
      if (around == scope) text += variable_entry(*variable, offset);
      while (around != nullptr && plain(around->getScope()) != scope) around = plain(around->getScope());
      if (llvm::isa_and_nonnull<llvm::DILexicalBlock>(around)) blocks.insert(around);
    }
    for (const llvm::DIScope* block : blocks) {
      Entry entry(DW_TAG_lexical_block);
      entry.raw(DW_AT_ranges, DW_FORM_sec_offset, dd(ranges_of(record, block)));
      entry.children = contents(record, block, locals);
      text += out_.abbreviations.text_of(entry);
    }
    return text;
  }

  std::string ranges_of(const FunctionRecord& record, const llvm::DIScope* block) {
    std::string label = "?ranges" + std::to_string(out_.range_lists++);
    out_.ranges += label + ":\n";
    bool inside = false;
    for (const auto& [mark, location] : record.lines) {
      const bool is_in = lies_within(location->getInlinedAtScope(), block);
      if (std::exchange(inside, is_in) != is_in) out_.ranges += far_address(mark, *record.function);
    }
    out_.ranges += (inside ? far_address(record.end, *record.function) : "") + dd("0, 0");
    return label;
  }

  const llvm::DICompileUnit& unit_;
  std::string label_;
  LineProgram lines_;
  Types types_;
  Sections& out_;
  llvm::DenseMap<const llvm::DIGlobalVariable*, const llvm::GlobalVariable*> storage_;
  std::set<std::string> namespaces_;
  std::string functions_;
};

std::string frame_entry(const FunctionRecord& record) {
  std::string at = compiler::assembly_name(*record.function);
  std::string body = dd("?frames") + far_address(at, *record.function) + dd(record.end + "-" + at);
  for (const auto& [label, shape] : record.shapes) {
    body += db({DW_CFA_advance_loc2}) + dw(label + "-" + at) + db(frame_rules(shape));
    at = label;
  }
  return measured(record.end + ".frame", body + "\talign 4, db 0\n");
}

}  // namespace

bool is_wanted(const llvm::Module& module) { return llvm::any_of(module.debug_compile_units(), is_full); }

std::string describe(const llvm::Module& module, const std::vector<FunctionRecord>& functions,
                     const std::vector<std::string>& system_folders) {
  std::string frames = "?frames:\n" + db(common_frame_entry(has_far_code(compiler::model_of(module))));
  std::map<const llvm::DICompileUnit*, std::vector<const FunctionRecord*>> by_unit;
  for (const FunctionRecord& record : functions) {
    frames += frame_entry(record);
    by_unit[unit_of(record, system_folders)].push_back(&record);
  }
  Sections out;
  int number = 0;
  for (const llvm::DICompileUnit* unit : module.debug_compile_units()) {
    if (!is_full(unit)) continue;
    UnitWriter writer(module, *unit, "?unit" + std::to_string(number++), system_folders, out);
    for (const FunctionRecord* record : by_unit[unit]) writer.add(*record);
    writer.finish();
  }
  const auto section = [](const std::string& name, const std::string& text) {
    return text.empty() ? "" : "\nsection .debug_" + name + " noalloc\n" + text;
  };
  return section("info", out.info) + section("abbrev", "?abbreviations:\n" + out.abbreviations.table()) +
         section("line", out.line) + section("ranges", out.ranges) + section("frame", frames);
}

}  // namespace seg286::dwarf
