package dev.sec2410.internal.core.system;

import static dev.sec2410.internal.core.register.Access.READ_ONLY;
import static dev.sec2410.internal.core.register.Access.SELF_CLEARING;
import static dev.sec2410.internal.core.register.Bits.bits;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.register.Field;
import dev.sec2410.internal.core.register.Flag;
import dev.sec2410.internal.core.register.Register;
import dev.sec2410.internal.core.register.RegisterBank;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.signal.Signal;
import java.util.function.IntSupplier;

/** The system control block (ARMv7-M B3.2) of a Cortex-M3. */
public final class SystemControl {
  public static final Problem MISSING_KEY = Problem.misuse("aircr-key");

  private static final int WRITE_KEY = 0x05FA;
  private static final int READ_KEY = 0xFA05;

  final RegisterBank bank = new RegisterBank("SCB", "System control block");
  private final Nvic nvic;
  private final Diagnostics diagnostics;
  private final Signal systemReset = new Signal("SYSRESETREQ");
  private final Signal coreReset = new Signal("VECTRESET");

  // r2p0 has bits 29:7, but firmware that runs from SPI flash at 0x60000000 needs them all.
  private final Register vectorTable = bank.register32("VTOR", 0x08, "Vector table address");

  private final Register sleep = bank.register32("SCR", 0x10, "System control");
  public final Flag sleepOnExit = sleep.flag("SLEEPONEXIT", 1, "Sleep on return to Thread mode");

  private final Register configuration =
      bank.register32("CCR", 0x14, "Configuration and control").resetsTo(0x200);
  public final Flag threadAtAnyLevel =
      configuration.flag("NONBASETHRDENA", 0, "Allow Thread mode while exceptions are active");
  public final Flag userMayPend =
      configuration.flag("USERSETMPEND", 1, "Allow unprivileged writes to STIR");
  public final Flag trapUnaligned =
      configuration.flag("UNALIGN_TRP", 3, "Fault on every unaligned access");
  public final Flag trapDivideByZero =
      configuration.flag("DIV_0_TRP", 4, "Fault on a division by zero");
  public final Flag ignoreBusFaults =
      configuration.flag("BFHFNMIGN", 8, "Ignore data bus errors at priority -1 and -2");
  public final Flag alignStack =
      configuration.flag("STKALIGN", 9, "Align exception frames to 8 bytes");

  public final FaultStatus faults = new FaultStatus(bank);

  SystemControl(Nvic nvic, int cpuid, IntSupplier currentException, Diagnostics diagnostics) {
    this.nvic = nvic;
    this.diagnostics = diagnostics;
    bank.register32("CPUID", 0x00, "Processor identification").readOnly().resetsTo(cpuid);
    vectorTable.field("TBLOFF", bits(31, 7), "The table's address, less its low bits");
    sleep.flag("SLEEPDEEP", 2, "Ask for deep sleep");
    Flag eventOnPend = sleep.flag("SEVONPEND", 4, "A newly pending exception ends WFE");
    eventOnPend.onChange(() -> nvic.setEventOnPend(eventOnPend.isSet()));
    declareInterruptControl(currentException);
    declareResetControl();
    declareHandlerPriorities();
    declareHandlerControl();
    declareFeatures();
  }

  public int vectorTable() {
    return vectorTable.get();
  }

  public void setVectorTable(int address) {
    vectorTable.set(address);
  }

  /** Pulses when firmware asks for a reset of the whole system. */
  public Level systemReset() {
    return systemReset;
  }

  /** Pulses when firmware asks for a reset of the core alone. */
  public Level coreReset() {
    return coreReset;
  }

  private void declareInterruptControl(IntSupplier currentException) {
    Register control = bank.register32("ICSR", 0x04, "Interrupt control and state");
    control
        .field("VECTACTIVE", bits(8, 0), READ_ONLY, "The exception being handled")
        .readsFrom(currentException);
    control
        .flag("RETTOBASE", 11, READ_ONLY, "No other exception is active")
        .follows(() -> nvic.activeCount() == 1);
    control
        .field("VECTPENDING", bits(20, 12), READ_ONLY, "The pending exception that goes first")
        .readsFrom(nvic::foremostUnmasked);
    control
        .flag("ISRPENDING", 22, READ_ONLY, "An interrupt is pending")
        .follows(nvic::isAnyInterruptPending);
    unpends(control, "PENDSTCLR", 25, Exceptions.SYS_TICK);
    pends(control, "PENDSTSET", 26, Exceptions.SYS_TICK);
    unpends(control, "PENDSVCLR", 27, Exceptions.PEND_SV);
    pends(control, "PENDSVSET", 28, Exceptions.PEND_SV);
    pends(control, "NMIPENDSET", 31, Exceptions.NMI);
  }

  private void pends(Register register, String name, int bit, int exception) {
    register
        .flag(name, bit, SELF_CLEARING, "Pends " + Exceptions.name(exception))
        .follows(() -> nvic.isPending(exception))
        .onWriteOfOne(() -> nvic.setPending(exception, true));
  }

  private void unpends(Register register, String name, int bit, int exception) {
    register
        .flag(name, bit, SELF_CLEARING, "Unpends " + Exceptions.name(exception))
        .onWriteOfOne(() -> nvic.setPending(exception, false));
  }

  private void declareResetControl() {
    Register control =
        bank.register32("AIRCR", 0x0C, "Application interrupt and reset control")
            .resetsTo(READ_KEY << 16);
    Flag resetCore = control.flag("VECTRESET", 0, SELF_CLEARING, "Resets the core alone");
    Flag clearActive =
        control.flag("VECTCLRACTIVE", 1, SELF_CLEARING, "Makes every exception inactive");
    Flag resetSystem = control.flag("SYSRESETREQ", 2, SELF_CLEARING, "Resets the system");
    Field group =
        control
            .field("PRIGROUP", bits(10, 8), SELF_CLEARING, "The highest bit of the subpriority")
            .readsFrom(nvic::priorityGroup);
    Field key = control.field("VECTKEY", bits(31, 16), SELF_CLEARING, "Must be written as 0x05FA");
    control.onWrite(
        (value, lanes) -> {
          if (key.from(value) != WRITE_KEY) {
            diagnostics.report(
                MISSING_KEY, "a write to SCB.AIRCR is ignored.\nPut 0x05FA in its VECTKEY field.");
            return;
          }
          if ((lanes & group.mask()) != 0) {
            nvic.setPriorityGroup(group.from(value));
          }
          if (clearActive.from(value) != 0) {
            deactivateAll();
          }
          if (resetSystem.from(value) != 0) {
            systemReset.pulse();
          } else if (resetCore.from(value) != 0) {
            coreReset.pulse();
          }
        });
  }

  private void deactivateAll() {
    for (int exception = 0;
        exception < Exceptions.FIRST_INTERRUPT + nvic.interrupts();
        exception++) {
      nvic.setActive(exception, false);
    }
  }

  private void declareHandlerPriorities() {
    for (int number = Exceptions.MEM_MANAGE; number < Exceptions.FIRST_INTERRUPT; number++) {
      int exception = number;
      int index = exception - Exceptions.MEM_MANAGE;
      Register priority =
          bank.register8("SHP[" + index + "]", 0x18 + index, "The priority of exception 4 + index")
              .readsFrom(() -> nvic.priority(exception));
      boolean reserved =
          (exception > Exceptions.USAGE_FAULT && exception < Exceptions.SV_CALL) || exception == 13;
      if (!reserved) {
        priority.onWrite((value, lanes) -> nvic.setPriority(exception, value));
      }
    }
  }

  private void declareHandlerControl() {
    Register control = bank.register32("SHCSR", 0x24, "System handler control and state");
    active(control, "MEMFAULTACT", 0, Exceptions.MEM_MANAGE);
    active(control, "BUSFAULTACT", 1, Exceptions.BUS_FAULT);
    active(control, "USGFAULTACT", 3, Exceptions.USAGE_FAULT);
    active(control, "SVCALLACT", 7, Exceptions.SV_CALL);
    active(control, "MONITORACT", 8, Exceptions.DEBUG_MONITOR);
    active(control, "PENDSVACT", 10, Exceptions.PEND_SV);
    active(control, "SYSTICKACT", 11, Exceptions.SYS_TICK);
    pended(control, "USGFAULTPENDED", 12, Exceptions.USAGE_FAULT);
    pended(control, "MEMFAULTPENDED", 13, Exceptions.MEM_MANAGE);
    pended(control, "BUSFAULTPENDED", 14, Exceptions.BUS_FAULT);
    pended(control, "SVCALLPENDED", 15, Exceptions.SV_CALL);
    enabled(control, "MEMFAULTENA", 16, Exceptions.MEM_MANAGE, nvic);
    enabled(control, "BUSFAULTENA", 17, Exceptions.BUS_FAULT, nvic);
    enabled(control, "USGFAULTENA", 18, Exceptions.USAGE_FAULT, nvic);
  }

  private void active(Register register, String name, int bit, int exception) {
    register
        .flag(name, bit, Exceptions.name(exception) + " is active")
        .follows(() -> nvic.isActive(exception))
        .onWrite(value -> nvic.setActive(exception, value != 0));
  }

  private void pended(Register register, String name, int bit, int exception) {
    register
        .flag(name, bit, Exceptions.name(exception) + " is pending")
        .follows(() -> nvic.isPending(exception))
        .onWrite(value -> nvic.setPending(exception, value != 0));
  }

  static void enabled(Register register, String name, int bit, int exception, Nvic nvic) {
    register
        .flag(name, bit, Exceptions.name(exception) + " is enabled")
        .follows(() -> nvic.isEnabled(exception))
        .onWrite(value -> nvic.setEnabled(exception, value != 0));
  }

  private void declareFeatures() {
    features("PFR", 0x40, "Processor features", 0x30, 0x200);
    features("DFR", 0x48, "Debug features", 0x10_0000);
    features("AFR", 0x4C, "Auxiliary features", 0);
    features("MMFR", 0x50, "Memory model features", 0x30, 0, 0, 0);
    features(
        "ISAR",
        0x60,
        "Instruction set features",
        0x0114_1110,
        0x0211_1000,
        0x2111_2231,
        0x0111_1110,
        0x0131_0102);
    // Start-up code for all Cortex-M cores writes it, and then finds that there is no FPU.
    bank.register32("CPACR", 0x88, "Coprocessor access; there is no coprocessor")
        .readsFrom(() -> 0);
  }

  private void features(String name, int offset, String description, int... values) {
    for (int i = 0; i < values.length; i++) {
      String indexed = values.length == 1 ? name : name + "[" + i + "]";
      bank.register32(indexed, offset + 4 * i, description).readOnly().resetsTo(values[i]);
    }
  }
}
