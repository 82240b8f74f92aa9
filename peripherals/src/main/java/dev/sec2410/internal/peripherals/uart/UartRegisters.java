package dev.sec2410.internal.peripherals.uart;

import static dev.sec2410.internal.core.register.Access.SELF_CLEARING;
import static dev.sec2410.internal.core.register.Bits.bits;

import dev.sec2410.internal.core.register.Field;
import dev.sec2410.internal.core.register.Flag;
import dev.sec2410.internal.core.register.Register;
import dev.sec2410.internal.core.register.RegisterBank;

/** The UART's registers (9.6, 9.7), without their behaviour. */
final class UartRegisters {
  final RegisterBank bank = new RegisterBank("UART", "16550 serial port");

  final Register rbr = bank.register8("RBR", 0x00, "Receive buffer, while DLAB is 0").readOnly();
  final Field rxData = rbr.field("DATA", bits(7, 0), "The oldest character received");

  final Register thr = bank.register8("THR", 0x00, "Transmit buffer, while DLAB is 0").writeOnly();
  final Field txData = thr.field("TX_DATA", bits(7, 0), "A character to send");

  final Register dll = bank.register8("DLL", 0x00, "Divisor, low byte, while DLAB is 1");
  final Field divisorLow = dll.field("BAUD_DIVISOR", bits(7, 0), "Bits 7:0 of clock / (16 x baud)");

  final Register dlm = bank.register8("DLM", 0x01, "Divisor, high byte, while DLAB is 1");
  final Field divisorHigh =
      dlm.field("BAUD_DIVISOR", bits(7, 0), "Bits 15:8 of clock / (16 x baud)");

  final Register ier = bank.register8("IER", 0x01, "Interrupt enables, while DLAB is 0");
  final Flag dataInterrupt = ier.flag("ERDAI", 0, "Interrupt on received data or its time-out");
  final Flag emptyInterrupt = ier.flag("ETHREI", 1, "Interrupt when the transmit buffer empties");
  final Flag lineInterrupt = ier.flag("ELSI", 2, "Interrupt on a receive error or a break");
  final Flag modemInterrupt = ier.flag("EMSI", 3, "Interrupt when a modem input changes");

  final Register iir =
      bank.register8("IIR", 0x02, "The most urgent interrupt").readOnly().resetsTo(0x01);
  final Flag nonePending = iir.flag("IPEND", 0, "0 while an interrupt is pending");
  final Field interruptId =
      iir.field("INTLD", bits(3, 1), "3 line status, 2 data, 6 time-out, 1 transmit, 0 modem");
  final Field fifoStatus = iir.field("FIFO_EN", bits(7, 6), "3 while the FIFOs are on, else 0");

  final Register fcr = bank.register8("FCR", 0x02, "FIFO control").writeOnly();
  final Flag fifoMode = fcr.flag("EXRF", 0, "Turns both FIFOs on; the other bits need it set");
  final Flag clearReceiveFifo =
      fcr.flag("CLR_RCV_FIFO", 1, SELF_CLEARING, "Empties the receive FIFO");
  final Flag clearTransmitFifo =
      fcr.flag("CLR_XMIT_FIFO", 2, SELF_CLEARING, "Empties the transmit FIFO");
  final Flag dmaMode = fcr.flag("DMA_MODE_SELECT", 3, "Does nothing on this chip");
  final Field trigger =
      fcr.field("RECV_FIFO_TRIG", bits(7, 6), "Interrupt at 1, 4, 8 or 14 received bytes");

  final Register lcr = bank.register8("LCR", 0x03, "Line control");
  final Field wordLength = lcr.field("WORD_LEN", bits(1, 0), "5, 6, 7 or 8 data bits");
  final Flag longStop = lcr.flag("STOP_BITS", 2, "2 stop bits, or 1.5 with 5 data bits");
  final Flag parityEnable = lcr.flag("PARITY_EN", 3, "Sends and checks a parity bit");
  final Flag evenParity = lcr.flag("PARITY_SEL", 4, "Even parity if 1, odd if 0");
  final Flag stickParity =
      lcr.flag("STICK_PARITY", 5, "Fixes the parity bit at the inverse of PARITY_SEL");
  final Flag sendBreak = lcr.flag("BREAK_CTL", 6, "Holds the output at logic 0");
  final Flag dlab = lcr.flag("DLAB", 7, "Puts the divisor at offsets 0 and 1");

  final Register mcr = bank.register8("MCR", 0x04, "Modem control");
  final Flag dtr = mcr.flag("DTR", 0, "Data terminal ready; has no pin");
  final Flag rts = mcr.flag("RTS", 1, "Request to send; has no pin");
  final Flag out1 = mcr.flag("OUT1", 2, "Spare output; has no pin");
  final Flag out2 = mcr.flag("OUT2", 3, "Lets the interrupt reach the processor");
  final Flag loopback = mcr.flag("LOOPBACK", 4, "Feeds the outputs to the inputs, off the pins");

  final Register lsr =
      bank.register8("LSR", 0x05, "Line status; a read clears the errors")
          .readOnly()
          .resetsTo(0x60);
  final Flag dataReady = lsr.flag("DATA_READY", 0, "A character waits in RBR");
  final Flag overrun = lsr.flag("OVERRUN_ERROR", 1, "A character was lost for want of room");
  final Flag parityError = lsr.flag("PARITY_ERROR", 2, "A character had the wrong parity");
  final Flag frameError = lsr.flag("FRAME_ERROR", 3, "A character had no stop bit");
  final Flag breakSeen = lsr.flag("BREAK_INT", 4, "The input stayed 0 for more than a character");
  final Flag holdingEmpty = lsr.flag("THRE", 5, "The transmit buffer or FIFO is empty");
  final Flag transmitterEmpty = lsr.flag("XMIT_EMPTY", 6, "The last stop bit has been sent");
  final Flag fifoError = lsr.flag("FIFO_ERROR", 7, "A character in the receive FIFO has an error");

  final Register msr =
      bank.register8("MSR", 0x06, "Modem status; a read clears the changes").readOnly();
  final Flag ctsChanged = msr.flag("DCTS", 0, "CTS has changed");
  final Flag dsrChanged = msr.flag("DDSR", 1, "DSR has changed");
  final Flag ringEnded = msr.flag("TERI", 2, "RI has gone from 1 to 0");
  final Flag dcdChanged = msr.flag("DDCD", 3, "DCD has changed");
  final Flag cts = msr.flag("CTS", 4, "Clear to send: RTS in loopback, else 0");
  final Flag dsr = msr.flag("DSR", 5, "Data set ready: DTR in loopback, else 0");
  final Flag ring = msr.flag("RI", 6, "Ring indicator: OUT1 in loopback, else 0");
  final Flag dcd = msr.flag("DCD", 7, "Carrier detect: OUT2 in loopback, else 0");

  final Register scr = bank.register8("SCR", 0x07, "Scratch byte");
  final Field scratch = scr.field("SCRATCH", bits(7, 0), "Free for firmware's use");

  final Register actv = bank.register8("ACTV", 0x330, "Activation");
  final Flag active = actv.flag("ACTV", 0, "Lets the block run");

  final Register ctl = bank.register8("CTL", 0x3F0, "Baud clock and pin polarity");
  final Flag fastClock =
      ctl.flag("BAUD_CLK_SRC", 0, "1.8432 MHz if 0, else as BAUD_CLK_SRC_ALT says");
  final Flag power = ctl.flag("POWER", 1, "Must stay 0");
  final Flag inverted = ctl.flag("POLARITY", 2, "Inverts both pins");
  final Flag alternateClock = ctl.flag("BAUD_CLK_SRC_ALT", 3, "24 MHz if 0, 16 MHz if 1");

  UartRegisters() {
    rbr.selectedWhen(() -> !dlab.isSet());
    thr.selectedWhen(() -> !dlab.isSet());
    ier.selectedWhen(() -> !dlab.isSet());
    dll.selectedWhen(dlab::isSet);
    dlm.selectedWhen(dlab::isSet);
  }
}
