package dev.sec2410;

import dev.sec2410.internal.peripherals.spi.DeviceCode;
import java.util.Objects;
import java.util.function.Supplier;

/** Hands an {@link SpiDevice} to the model, which cannot know the public API. */
final class SpiDeviceAdapter implements DeviceCode {
  private final SpiDevice device;

  private SpiDeviceAdapter(SpiDevice device) {
    this.device = device;
  }

  static Supplier<DeviceCode> factory(String pin, Supplier<? extends SpiDevice> devices) {
    Objects.requireNonNull(devices, "factory");
    return () ->
        new SpiDeviceAdapter(
            Objects.requireNonNull(
                devices.get(), "the factory of the SPI device on " + pin + " gave null"));
  }

  @Override
  public void select(long tick) {
    device.select(tick);
  }

  @Override
  public int transfer(int value, long tick) {
    int answer = device.transfer(value, tick);
    return answer == SpiDevice.NO_ANSWER ? -1 : answer & 0xFF;
  }

  @Override
  public void deselect(long tick) {
    device.deselect(tick);
  }

  @Override
  public void losePower(long tick) {
    device.losePower(tick);
  }

  @Override
  public boolean savesItself() {
    return device instanceof SpiDevice.Saveable;
  }

  @Override
  public byte[] save() {
    return ((SpiDevice.Saveable) device).save();
  }

  @Override
  public void restore(byte[] saved) {
    ((SpiDevice.Saveable) device).restore(saved);
  }

  @Override
  public boolean sharesStateWith(DeviceCode other) {
    return other instanceof SpiDeviceAdapter adapter
        && UsersCode.shareState(device, adapter.device);
  }
}
