package nano102;

import dev.sec2410.hardware.Fifo;
import dev.sec2410.hardware.Mount;

/** RBR's four bytes, with their trigger level and their time-out. */
final class ReceiveBuffer {
  private static final int RESERVED_LEVEL = 0b11;

  private final Mount mount;
  private final Registers registers;
  private final Fifo fifo;
  private final EtuClock.Counter untouched;

  ReceiveBuffer(Mount mount, Registers registers, EtuClock etu) {
    this.mount = mount;
    this.registers = registers;
    fifo = mount.fifo("rx", 4);
    untouched = etu.counter("rx_timeout", this::timeOut);
    registers.rbr.readsFrom(fifo::peek).afterRead(this::take);
    registers.ctl.rxFtriLev.onChange(this::checkLevel);
    registers.isr.rda.readsFrom(() -> fifo.size() > registers.ctl.rxFtriLev.get());
    registers.trsr.rxEmpty.readsFrom(fifo::isEmpty);
    registers.trsr.rxFull.readsFrom(fifo::isFull);
    registers.trsr.rxPoint.readsFrom(fifo::size);
  }

  void store(int value) {
    if (fifo.offer(value)) {
      restartTimeOut();
    } else {
      registers.trsr.rxOver.set(true);
    }
  }

  void clear() {
    fifo.clear();
    restartTimeOut();
  }

  void cancelTimeOut() {
    untouched.cancel();
  }

  private void take() {
    if (fifo.isEmpty()) {
      Misuse.EMPTY_READ.report(mount, "RBR");
    }
    fifo.take();
    restartTimeOut();
  }

  private void restartTimeOut() {
    untouched.restart();
    if (fifo.isEmpty()) {
      registers.isr.rtmr.set(false);
    } else if (registers.rftm.get() != 0) {
      untouched.ringAt(registers.rftm.get() + 1L);
    }
  }

  private void timeOut() {
    if (registers.rftm.get() != 0 && registers.ctl.scCen.isSet()) {
      registers.isr.rtmr.set(true);
    }
  }

  private void checkLevel() {
    if (registers.ctl.rxFtriLev.get() == RESERVED_LEVEL) {
      Misuse.RESERVED_VALUE.report(mount, "CTL.RX_FTRI_LEV");
    }
  }
}
