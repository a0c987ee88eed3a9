// SPDX-License-Identifier: MIT
// The micro-instruction and the rows of the two decode tables. The microcode assembler reads this file for
// its field layouts and its vocabulary: OperandAccHigh is `acc_high` in microcode. Keep its types to
// plain enumerations and packed structures. The functions at the end name the groups within the enumerations; only
// they, and the indices that the comments here mention, rely on an order.
package seg286_uop_pkg;

  // What the ALU reads and writes. The first 32 are the register file, and are its indices.
  typedef enum logic [6:0] {
    OperandAx, OperandCx, OperandDx, OperandBx, OperandSp, OperandBp, OperandSi, OperandDi,
    // Selectors, in the order of space_e. A load action on one also fills its descriptor cache.
    OperandEs, OperandCs, OperandSs, OperandDs, OperandLdtr, OperandTr, OperandGdtr, OperandIdtr,
    OperandNewSs,
    OperandT0, OperandT1, OperandT2, OperandT3, OperandT4, OperandT5, OperandT6, OperandT7,
    OperandT8, OperandT9, OperandT10, OperandT11, OperandT12, OperandT13, OperandT14,
    // Registers that the instruction names, at its width.
    OperandReg,         // ModRM reg field; without ModRM, opcode bits 2-0
    OperandRm,          // ModRM r/m field
    OperandSreg,        // segment register in the ModRM reg field
    OperandOpcodeSreg,  // segment register in opcode bits 4-3
    OperandAcc,         // AL or AX
    OperandAccHigh,     // AH or DX
    OperandSegSelector, // the instruction's segment register
    OperandAh,
    // The bus unit's read buffers, whose indices are the low three bits. A descriptor is read into m0 (limit), m1
    // (base) and m2 (rights).
    OperandM0, OperandM1, OperandM2, OperandM3,
    OperandSel,         // the selector under test
    OperandConstant,
    OperandImm,
    OperandDisp,
    OperandIp,          // the return address: the next instruction, or this one once it has faulted
    OperandStartIp,     // this instruction's first byte
    OperandFlags,       // written as POPF does: IF and IOPL only with the privilege for them
    OperandFlagsLow,    // written as SAHF does
    OperandFlagsAll,    // written whatever the privilege
    OperandMsw,
    OperandSelAtLevel,  // sel with its RPL replaced by level
    OperandLevel,       // the privilege level that checks are made against; CPL unless set
    OperandCpl,
    OperandDpl,         // of the descriptor in m2
    OperandQ,           // multiplier and quotient; a write also sets count to the operand width
    OperandCount,
    OperandVector,
    OperandErrorCode,
    OperandExternal,    // the EXT bit of an error code
    OperandLastOffset,
    OperandStep,        // a string element's size, negative when DF is set
    OperandEscapeWord,  // opcode and ModRM
    OperandCacheLimit,  // the cache that `space` names
    OperandCacheBase,
    OperandCacheRights, // as a descriptor's third word
    OperandCacheEnd,    // its highest offset: the limit, or FFFFh if it expands down
    OperandNone
  } operand_e;

  // AluOp runs the operation that the decode table gave the instruction, at its width. The table counts on from
  // AluAdd, AluRol and AluInc, so those rows are in the order of the instruction encoding.
  typedef enum logic [5:0] {
    AluPass,
    AluAdd, AluOr, AluAdc, AluSbb, AluAnd, AluSub, AluXor,
    AluRol, AluRor, AluRcl, AluRcr, AluShl, AluShr, AluSal, AluSar,
    AluInc, AluDec, AluNot, AluNeg,
    AluDaa, AluDas, AluAaa, AluAas, AluAad,
    AluSignExtend, AluSign,
    AluOp,
    // See seg286_muldiv.
    AluMulStep, AluImulStep, AluMulEnd,
    AluDivFirst, AluDivStep, AluIdivStep, AluDivEnd,
    AluDividendMagnitude, AluDivisorMagnitude, AluIdivRound, AluIdivCarry,
    AluRemainderSign, AluQuotientSign
  } alu_e;

  typedef enum logic [3:0] {
    TransferNone,
    TransferAddress,     // only computes the offset
    TransferJump,        // empties the queues and fetches at the ALU's result
    TransferCheck,       // faults as a read would, without a bus cycle
    TransferCheckWrite,  // or as a write would
    TransferRead,
    TransferWrite,
    TransferAcknowledge,
    TransferHalt
  } transfer_e;

  typedef enum logic [1:0] {SizeWord, SizeByte, SizeOperand} size_e;

  // The first nine are the indices of the descriptor caches. new_ss holds an inner stack until the transfer commits.
  typedef enum logic [3:0] {
    SpaceEs, SpaceCs, SpaceSs, SpaceDs, SpaceLdtr, SpaceTr, SpaceGdtr, SpaceIdtr, SpaceNewSs,
    SpaceSeg,    // the instruction's segment: its override, or the default
    SpaceTable,  // the GDT or the LDT, as sel says
    SpacePhysical,
    SpaceIo
  } space_e;

  // How the offset is formed. `constant` is added to all but ea, imm, xlat and rights.
  typedef enum logic [3:0] {
    OffsetBase,        // the register in `base`
    OffsetEa,
    OffsetLast,
    OffsetAbsolute,
    OffsetImm,
    OffsetXlat,        // BX + AL
    OffsetDescriptor,  // the descriptor of sel
    OffsetRights,      // that descriptor's third word
    OffsetGate         // the IDT entry of vector
  } offset_e;

  // Data to write. The last two leave the ALU free for the string instructions' pointers.
  typedef enum logic [1:0] {DataResult, DataAccumulator, DataForwarded} data_e;

  // LOCK# ties a cycle to the next: never, under a LOCK prefix, always, or if the last was tied to this one.
  typedef enum logic [1:0] {LockNever, LockLockable, LockLocked, LockHeld} lock_e;

  typedef enum logic [2:0] {FlowNext, FlowBranch, FlowCall, FlowReturn, FlowEnd} flow_e;

  // See seg286_conditions.
  typedef enum logic [5:0] {
    ConditionAlways,
    // The instruction and the datapath
    ConditionJcc, ConditionLoop, ConditionZero, ConditionCarry, ConditionMore, ConditionAgain, ConditionRepMatch,
    ConditionCf, ConditionOf, ConditionNt, ConditionQuotientFits, ConditionWide, ConditionRepeating,
    // The pins and the mode
    ConditionCoprocessorBusy, ConditionCoprocessorError, ConditionInterrupt,
    ConditionProtected, ConditionRing0, ConditionIoAllowed, ConditionOutward, ConditionCacheVisible,
    // What is being delivered
    ConditionInFault, ConditionInDoubleFault, ConditionHasErrorCode, ConditionHalfSwitched,
    ConditionStackRefused, ConditionNewStackRefused, ConditionPushRefused, ConditionIdtRefused, ConditionTssRefused,
    // The selector in sel
    ConditionNull, ConditionNotNull, ConditionLocal, ConditionGlobal, ConditionInTable, ConditionStackSelector,
    ConditionReturnSelector,
    // The rights in m2
    ConditionPresent, ConditionVisible, ConditionSegment, ConditionWritable, ConditionDataOk, ConditionStackOk,
    ConditionCodeOk, ConditionDirectOk, ConditionInner, ConditionFreeTss, ConditionLdt, ConditionBusyTss,
    ConditionCallGate, ConditionTaskGate, ConditionHandlerGate, ConditionGateOpen, ConditionHasRights,
    ConditionHasLimit
  } condition_e;

  typedef enum logic [4:0] {
    ActionNone,
    ActionDrain,         // waits until every requested cycle has begun
    ActionSettle,        // and has ended
    ActionOpenLoad,      // opens the data channel at the step's address; the result is the room after that word
    ActionOpenStore,
    ActionCloseChannel,
    ActionStopPrefetch,  // until the next jump
    ActionAimPrefetch,   // the next jump fetches in the code segment of m0-m2, while CS stays
    ActionLoad,          // fills the destination's cache: from m0-m2, or in real mode from the selector
    ActionLoadRaw,       // fills it from m0-m2 as they are, in either mode
    ActionInvalidate,    // marks it as holding nothing, as a null selector does
    ActionBeginSwitch,   // sets the condition half_switched, which also ends with the routine
    ActionEndSwitch,     // clears it
    ActionRaise,         // the instruction is abandoned for the exception in vector
    ActionUnblockNmi,
    ActionSleep,         // with end: until an interrupt
    ActionShutDown,      // with end: until NMI
    ActionFreeze,        // with end: until RESET
    // These only report to the observation port.
    ActionNoteInterrupt, ActionNoteFetch, ActionNoteAccessed, ActionNoteGate, ActionNoteTaskSwitch
  } action_e;

  typedef struct packed {
    logic [4:0]  awaits;      // the read buffers that must have arrived
    logic        ahead;       // runs, less its transfer, even when the previous access is refused
    logic        claims;      // keeps the prefetcher off the bus while it waits for a slow read
    logic        after_data;  // its cycle begins a clock after the previous read's data has arrived
    logic        system;      // reported with the bus cycle
    lock_e       lock;
    data_e       data;
    logic [2:0]  buffer;
    size_e       size;
    logic [4:0]  base;
    offset_e     offset;
    space_e      space;
    transfer_e   transfer;
    action_e     action;
    logic        guard;   // a false condition cancels the step and goes to target
    logic        negate;
    condition_e  condition;
    flow_e       flow;
    logic [10:0] target;
    logic [15:0] constant;
    logic        set_flags;
    logic        test;    // keeps the result's zero and carry for later conditions
    alu_e        alu;
    operand_e    b;
    operand_e    a;
    operand_e    dst;
  } uop_t;

  typedef enum logic [1:0] {
    ImmediateNone, ImmediateByte, ImmediateSignedByte, ImmediateWord
  } immediate_e;

  // What follows an opcode, and where its routines are.
  typedef struct packed {
    logic       modrm;
    logic       wide;
    logic       disp16;          // a word before the immediate, without ModRM
    immediate_e immediate;
    logic [7:0] immediate_regs;  // the reg field values that carry it
    logic       by_reg;          // each reg field value has its own pair of routines
    logic [8:0] first_routine;   // a pair: memory then register, or single then repeated
  } format_t;

  // Which interrupts wait until one more instruction has run.
  typedef enum logic [1:0] {ShadowNone, ShadowIntr, ShadowAll} shadow_e;

  typedef struct packed {
    logic [10:0] real_entry;
    logic [10:0] protected_entry;
    alu_e        op;
    logic        stops;  // prefetching stops once it is decoded
    shadow_e     shadow;
  } routine_t;

  function automatic logic is_numbered_register(operand_e operand);
    return operand inside {[OperandAx : OperandT14]};
  endfunction

  // Numbered, or named by the instruction
  function automatic logic is_register(operand_e operand);
    return operand inside {[OperandAx : OperandAh]};
  endfunction

  function automatic logic is_buffer(operand_e operand);
    return operand inside {[OperandM0 : OperandSel]};
  endfunction

  function automatic logic is_muldiv(alu_e op);
    return op inside {[AluMulStep : AluQuotientSign]};
  endfunction

  function automatic logic is_check(transfer_e transfer);
    return transfer inside {TransferCheck, TransferCheckWrite};
  endfunction

  function automatic logic is_cycle(transfer_e transfer);
    return transfer inside {TransferRead, TransferWrite, TransferAcknowledge, TransferHalt};
  endfunction

  // It has rights as well as a limit.
  function automatic logic is_segment(space_e space);
    return space inside {SpaceEs, SpaceCs, SpaceSs, SpaceDs, SpaceNewSs};
  endfunction

  function automatic logic sleeps(action_e action);
    return action inside {ActionSleep, ActionShutDown, ActionFreeze};
  endfunction

endpackage
