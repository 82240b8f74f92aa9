package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Debian's kernel in QEMU, without KVM, which runs one script and powers off. Its programs are
 * copies of the host's, which must so be x86-64. All that its network reaches is one port of the
 * host's loopback, as port 3240 of {@code $server}.
 */
final class LinuxGuest {
  private static final Path KERNEL = Checkout.ROOT.resolve("target/linux");
  private static final String SERVER = "10.0.2.100";
  private static final String BUNDLE = "/usr/lib/pcsc/drivers/ifd-ccid.bundle/Contents";
  private static final String PASSED = "The script has ended with status 0.";
  private static final long PATIENCE_SECONDS = 150;
  private static final List<String> MODULES =
      List.of("e1000", "vhci-hcd", "usb-storage", "sd_mod", "vfat", "nls_cp437", "nls_ascii");

  /** The last two are loaded at run time, so ldd does not name them. */
  private static final List<String> PROGRAMS =
      List.of(
          "/usr/sbin/usbip",
          "/usr/sbin/pcscd",
          "/usr/bin/dfu-util",
          "/usr/bin/opensc-tool",
          BUNDLE + "/Linux/libccid.so",
          "/usr/lib/x86_64-linux-gnu/libpcsclite.so.1",
          "/lib/x86_64-linux-gnu/libgcc_s.so.1");

  private static final String INIT =
      """
      #!/bin/busybox sh
      /bin/busybox mkdir -p /proc /sys /dev /run /var /tmp /mnt
      /bin/busybox mount -t proc proc /proc
      /bin/busybox --install -s /bin
      export PATH=/bin:/usr/bin:/usr/sbin server=%s
      ln -s /run /var/run
      mount -t sysfs sysfs /sys
      mount -t devtmpfs devtmpfs /dev
      for module in /modules/*; do insmod $module 2>/dev/null; done
      echo 0 >/sys/module/usb_storage/parameters/delay_use
      ip address add 10.0.2.15/24 dev eth0
      ip link set eth0 up
      until grep -q 1 /sys/class/net/eth0/carrier; do usleep 50000; done
      sh -e /script
      echo "The script has ended with status $?."
      tail -n 40 /tmp/*.log
      dmesg | sed -n '/interface driver usb-storage/,$p'
      poweroff -f
      """
          .formatted(SERVER);

  private final Path folder;
  private final Path root;
  private final String version;

  LinuxGuest(Path folder) throws IOException, InterruptedException {
    assertThat(KERNEL).as("the kernel that .ci/fetch-linux unpacks").isDirectory();
    this.folder = folder;
    root = folder.resolve("guest");
    try (Stream<Path> versions = Files.list(KERNEL.resolve("lib/modules"))) {
      version = versions.findFirst().orElseThrow().getFileName().toString();
    }
    copy("/bin/busybox", "/bin/busybox");
    copyPrograms();
    copyModules();
    Files.setPosixFilePermissions(
        Files.writeString(root.resolve("init"), INIT),
        PosixFilePermissions.fromString("rwxr-xr-x"));
  }

  void copy(String from, String to) throws IOException {
    Path target = root.resolve(to.substring(1));
    Files.createDirectories(target.getParent());
    Files.copy(Path.of(from), target, StandardCopyOption.REPLACE_EXISTING);
  }

  private List<String> find(String pattern, List<String> command, List<String> arguments)
      throws IOException, InterruptedException {
    Object[] words = Stream.concat(command.stream(), arguments.stream()).toArray();
    return Pattern.compile(pattern)
        .matcher(Command.outside(folder, words).expect(0).out())
        .results()
        .map(match -> match.group(1))
        .distinct()
        .toList();
  }

  private void copyPrograms() throws IOException, InterruptedException {
    List<String> files = new ArrayList<>(PROGRAMS);
    files.addAll(find("(/\\S+) \\(0x", List.of("ldd"), PROGRAMS));
    for (String file : files) {
      copy(file, file);
    }
  }

  /** Their names sort in the order of loading. Those for another processor then fail to load. */
  private void copyModules() throws IOException, InterruptedException {
    List<String> modprobe =
        List.of("/sbin/modprobe", "-d", KERNEL.toString(), "-S", version, "--show-depends", "-a");
    int place = 100;
    for (String file : find("(?m)^insmod (.*\\.ko\\S*)", modprobe, MODULES)) {
      copy(file, "/modules/" + place++ + "-" + Path.of(file).getFileName());
    }
  }

  /** Adds a reader to libccid's list, as a user must. */
  void addReader(String vendorId, String productId, String name) throws IOException {
    String list = Files.readString(Path.of(BUNDLE, "Info.plist"), ISO_8859_1);
    String[][] entries = {
      {"ifdVendorID", vendorId}, {"ifdProductID", productId}, {"ifdFriendlyName", name}
    };
    for (String[] entry : entries) {
      String start = "<key>" + entry[0] + "</key>\\s*<array>";
      list = list.replaceFirst(start, "$0\n<string>" + entry[1] + "</string>");
    }
    Files.writeString(root.resolve(BUNDLE.substring(1)).resolve("Info.plist"), list, ISO_8859_1);
  }

  /**
   * Runs a script, which must succeed in every command. Returns its output, followed by the end of
   * each {@code /tmp/*.log} and by the kernel's messages.
   */
  String run(int port, String script) throws IOException, InterruptedException {
    Files.writeString(root.resolve("script"), script);
    Command.outside(folder, "sh", "-c", "cd guest && find . | cpio -o -H newc -R 0:0 >../initrd")
        .expect(0);
    Path console = folder.resolve("console.txt");
    Process qemu =
        new ProcessBuilder(qemu(port))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(console.toFile())
            .start();
    try {
      qemu.getOutputStream().close();
      qemu.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } finally {
      qemu.destroyForcibly();
    }
    String said = Files.readString(console, ISO_8859_1).replace("\r", "");
    assertThat(said).as("the guest's console").contains(PASSED);
    return said;
  }

  private List<String> qemu(int port) {
    // A command, since a plain forward makes only one connection. QEMU wants its comma doubled.
    String forward = "tcp:" + SERVER + ":3240-cmd:socat - tcp:127.0.0.1:" + port + ",,nodelay";
    String machine = "-accel tcg -m 256 -nodefaults -display none -serial stdio -no-reboot";
    List<String> command = new ArrayList<>(List.of(("qemu-system-x86_64 " + machine).split(" ")));
    command.addAll(List.of("-kernel", KERNEL.resolve("boot/vmlinuz-" + version).toString()));
    command.addAll(List.of("-initrd", "initrd", "-append"));
    command.add("console=ttyS0 quiet panic=-1 mitigations=off cryptomgr.notests no_timer_check");
    command.addAll(List.of("-netdev", "user,id=net,restrict=on,ipv6=off,guestfwd=" + forward));
    command.addAll(List.of("-device", "e1000,netdev=net,romfile="));
    return command;
  }
}
