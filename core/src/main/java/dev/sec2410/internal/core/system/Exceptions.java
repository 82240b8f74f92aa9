package dev.sec2410.internal.core.system;

/** The numbers of the system exceptions. Interrupt n is exception 16 + n. */
public final class Exceptions {
  public static final int NONE = 0;
  public static final int NMI = 2;
  public static final int HARD_FAULT = 3;
  public static final int MEM_MANAGE = 4;
  public static final int BUS_FAULT = 5;
  public static final int USAGE_FAULT = 6;
  public static final int SV_CALL = 11;
  public static final int DEBUG_MONITOR = 12;
  public static final int PEND_SV = 14;
  public static final int SYS_TICK = 15;
  public static final int FIRST_INTERRUPT = 16;

  private Exceptions() {}

  public static boolean isFault(int exception) {
    return exception >= HARD_FAULT && exception <= USAGE_FAULT;
  }

  public static String name(int exception) {
    return switch (exception) {
      case NMI -> "NMI";
      case HARD_FAULT -> "HardFault";
      case MEM_MANAGE -> "MemManage";
      case BUS_FAULT -> "BusFault";
      case USAGE_FAULT -> "UsageFault";
      case SV_CALL -> "SVCall";
      case DEBUG_MONITOR -> "DebugMonitor";
      case PEND_SV -> "PendSV";
      case SYS_TICK -> "SysTick";
      default ->
          exception < FIRST_INTERRUPT
              ? "exception " + exception
              : "IRQ " + (exception - FIRST_INTERRUPT);
    };
  }
}
