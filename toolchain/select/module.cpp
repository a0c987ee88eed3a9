// SPDX-License-Identifier: MIT
#include "toolchain/select/module.hpp"

#include <llvm/IR/InstIterator.h>

#include "toolchain/codegen/passes.hpp"
#include "toolchain/dwarf/describe.hpp"
#include "toolchain/ir/error.hpp"
#include "toolchain/ir/passes.hpp"
#include "toolchain/select/data.hpp"
#include "toolchain/select/selector.hpp"
#include "toolchain/select/stack.hpp"

namespace seg286::compiler {
namespace {

// Every exception masked, 64 bits of precision, rounding to nearest, and two infinities.
constexpr const char* kControlWord = "0x133F";

bool is_llvms_own(const llvm::GlobalValue& value) {
  return value.getName().starts_with("llvm.") || value.getName().starts_with(kOwnPrefix);
}

std::string first_use(const llvm::GlobalValue& value) {
  for (const llvm::User* user : value.users()) {
    if (const auto* instruction = llvm::dyn_cast<llvm::Instruction>(user)) return place_of(*instruction);
  }
  return "";
}

Effects effects_of_code(const codegen::Function& code) {
  Effects effects{0, false};
  for (const codegen::Block& block : code.blocks) {
    for (const codegen::Instruction& instruction : block.code) {
      effects.destroys_es |= instruction.destroys_es || instruction.op == Op::kLoadEs;
      for (Reg reg = 0; reg < codegen::kSi; ++reg)
        effects.writes |= instruction.changes(reg) ? codegen::only(reg) : 0;
    }
  }
  return effects;
}

class ModuleWriter {
 public:
  ModuleWriter(llvm::Module& module, const TranslationOptions& options)
      : module_(module),
        options_(options),
        is_far_(has_far_code(model_of(module))),
        is_described_(options.keep_debug && dwarf::is_wanted(module)) {}

  Translation run() {
    if (has_far_data(model_of(module_))) choose_far_variables(module_, options_.exported);
    result_.assembly = "bits 16\ncpu 286\n";
    declare_symbols();
    for (llvm::Function& function : module_) compile(function);
    write_functions();
    write_variables();
    write_aliases();
    write_start_up();
    if (!module_.getModuleInlineAsm().empty()) append(".text", module_.getModuleInlineAsm());
    if (is_described_) result_.assembly += dwarf::describe(module_, records_, options_.system_folders);
    return result_;
  }

 private:
  struct Compiled {
    std::string text;
    unsigned stack_bytes = 0;
    bool moves_stack = false;
  };

  void declare(const std::string& kind, const std::string& name) {
    result_.assembly += kind + " " + name + "\n";
  }

  void append(const std::string& section, const std::string& text) {
    if (section != std::exchange(section_, section))
      result_.assembly += "\nsection " + section + (is_reserved(section) ? " nobits" : "");
    result_.assembly += "\n" + text;
  }

  void declare_symbols() {
    declare("extern", kNearSelector);
    for (const char* routine :
         {kDivideUnsigned32, kDivideSigned32, kDivideWide, kMoveBlock, kStackFloor, kStackOverflow}) {
      declare("extern", routine);
      if (is_far_) declare("extern", codegen::selector_symbol(routine));
    }
    for (llvm::GlobalValue& value : module_.global_values()) {
      if (!value.hasName()) value.setName(".unnamed");
      if (is_llvms_own(value) || (value.isDeclarationForLinker() && value.use_empty())) continue;
      const std::string name = assembly_name(value);
      if (is_described_ || !is_near(value) || (is_far_ && llvm::isa<llvm::Function>(value)))
        declare("extern", codegen::selector_symbol(name));
      if (value.hasLocalLinkage()) continue;
      if (!value.isDeclarationForLinker()) {
        declare("global", name + (value.isWeakForLinker() ? ":weak" : ""));
      } else {
        declare("extern", name);
        result_.imports[llvm::GlobalValue::dropLLVMManglingEscape(value.getName()).str()] = first_use(value);
      }
    }
  }

  // Callees go first, so that their callers know which registers they leave alone.
  void compile(llvm::Function& function) {
    if (function.isDeclarationForLinker() || !compiled_.try_emplace(&function).second) return;
    const int number = static_cast<int>(compiled_.size()) - 1;
    for (llvm::Instruction& instruction : llvm::instructions(function)) {
      const auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
      if (call != nullptr && call->getCalledFunction() != nullptr) compile(*call->getCalledFunction());
    }
    try {
      Selector selector(function, options_, effects_);
      codegen::Function code = selector.run();
      code.number = number;
      code.is_marked = is_described_;
      codegen::Assembly assembly = codegen::finish(code);
      uses_x87_ |= selector.uses_x87();
      if (!function.isWeakForLinker() && !function.hasOptNone()) effects_[&function] = effects_of_code(code);
      compiled_[&function] = {std::move(assembly.text), assembly.frame_bytes + selector.pushed_bytes(),
                              code.moves_stack};
      if (is_described_) record(function, selector, code, assembly);
    } catch (const SourceError&) {
      throw;
    } catch (const std::runtime_error& error) {
      throw SourceError(place_of(function), error.what());
    }
  }

  void record(const llvm::Function& function, const Selector& selector, const codegen::Function& code,
              const codegen::Assembly& assembly) {
    dwarf::FunctionRecord& made = records_.emplace_back();
    made.function = &function;
    made.end = assembly.end;
    made.shapes = assembly.shapes;
    for (const auto& [label, line] : assembly.lines)
      made.lines.emplace_back(label, selector.locations()[line]);
    for (const auto& [variable, place] : selector.variables()) {
      // A local that no instruction uses has been given no room.
      const int offset = place.slot == codegen::kNoSlot ? 0 : code.slots[place.slot].offset;
      made.variables.insert(
          {variable, offset == 0 ? std::nullopt : std::optional(offset + place.value - (is_far_ ? 6 : 4))});
    }
  }

  // What comes before the body. `stack_bytes` have to be free.
  std::string function_head(const llvm::Function& function, std::optional<unsigned> stack_bytes) const {
    // The 286 fetches aligned words, and a pointer to a member function takes an odd value as virtual.
    const uint64_t alignment = std::max<uint64_t>(function.getAlign().valueOrOne().value(), 2);
    const bool aligned = !function.hasOptSize() || !is_private(function);
    const std::string name = assembly_name(function);
    std::string head = (aligned ? "\talign " + std::to_string(alignment) + "\n" : "") + name + ":\n";
    if (!stack_bytes) return head;
    // A conditional jump reaches only 128 bytes, so it goes to a longer one just ahead of the function.
    const std::string relay = "?overflow." + name;
    return relay + ":\n\t" + jump_to_overflow(is_far_) + "\n" + head + "\tcmp sp, " + kStackFloor + "+" +
           std::to_string(*stack_bytes) + "\n\tjb " + relay + "\n";
  }

  void write_functions() {
    StackMeter stack;
    for (const llvm::Function& function : module_) {
      const auto found = compiled_.find(&function);
      if (found != compiled_.end()) stack.add(function, found->second.stack_bytes, found->second.moves_stack);
    }
    result_.stack = stack.measure();
    for (const llvm::Function& function : module_) {
      if (compiled_.count(&function) != 0) {
        append(section_of(function),
               function_head(function, options_.check_stack ? stack.to_check(function) : std::nullopt) +
                   compiled_[&function].text);
      }
      if (model_of(module_) == Model::kMiddle && !is_llvms_own(function) &&
          function.hasAddressTaken(nullptr, false, false))
        write_cell(function);
    }
  }

  // Cells of one function in several files become one, so that pointers to it are equal.
  void write_cell(const llvm::Function& function) {
    const std::string cell = cell_name(function);
    const std::string name = assembly_name(function);
    append((function.hasLocalLinkage() ? ".rodata." : ".rodata.weak.") + cell,
           (function.hasLocalLinkage() ? "" : "global " + cell + ":weak\n") + cell + ":\n\tdw " + name +
               ", " + codegen::selector_symbol(name) + "\n");
  }

  void write_variables() {
    std::map<std::string, std::string> data;
    for (const llvm::GlobalVariable& variable : module_.globals()) {
      if (!variable.isDeclarationForLinker() && !is_llvms_own(variable))
        data[section_of(variable)] += define_variable(variable);
    }
    for (const auto& [section, text] : data) append(section, text);
  }

  void write_aliases() {
    for (const llvm::GlobalAlias& alias : module_.aliases()) {
      const auto target = as_address(module_, alias);
      if (!target || alias.hasLocalLinkage()) continue;
      result_.assembly += assembly_name(alias) + " equ " + assembly_name(*alias.getAliaseeObject()) + "+" +
                          std::to_string(target->front().value) + "\n";
    }
  }

  // The linker joins the .init sections into the function __seg286_init.
  void write_start_up() {
    if (uses_x87_) {
      append(".rodata", std::string("\talign 2, db 0\n?control_word:\n\tdw ") + kControlWord + "\n");
      append(".init", "\tfninit\n\tfldcw [?control_word]\n");
    }
    const llvm::GlobalVariable* list = module_.getNamedGlobal("llvm.global_ctors");
    if (list == nullptr) return;
    std::multimap<uint64_t, std::string> by_priority;
    for (const llvm::Value* entry : list->getInitializer()->operand_values()) {
      const auto& fields = *llvm::cast<llvm::Constant>(entry);
      if (const auto* function = llvm::dyn_cast<llvm::GlobalValue>(fields.getAggregateElement(1)))
        by_priority.emplace(fields.getAggregateElement(0U)->getUniqueInteger().getZExtValue(),
                            assembly_name(*function));
    }
    for (const auto& [priority, name] : by_priority)
      append(".init", "\tcall " + (is_far_ ? codegen::selector_symbol(name) + ":" : "") + name + "\n");
  }

  llvm::Module& module_;
  const TranslationOptions& options_;
  bool is_far_;
  bool is_described_;
  bool uses_x87_ = false;
  std::map<const llvm::Function*, Compiled> compiled_;
  KnownEffects effects_;
  std::vector<dwarf::FunctionRecord> records_;
  std::string section_;
  Translation result_;
};

}  // namespace

Translation translate_module(llvm::Module& module, const TranslationOptions& options) {
  return ModuleWriter(module, options).run();
}

}  // namespace seg286::compiler
