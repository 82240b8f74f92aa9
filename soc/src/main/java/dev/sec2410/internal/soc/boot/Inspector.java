package dev.sec2410.internal.soc.boot;

import static dev.sec2410.internal.core.diagnostic.Words.amount;
import static dev.sec2410.internal.core.diagnostic.Words.count;
import static dev.sec2410.internal.core.diagnostic.Words.hex;
import static dev.sec2410.internal.soc.MemoryMap.CODE_RAM;
import static dev.sec2410.internal.soc.MemoryMap.DATA_RAM;
import static dev.sec2410.internal.soc.MemoryMap.SPI_FLASH;

import dev.sec2410.internal.core.image.Foreign;
import dev.sec2410.internal.core.image.Images;
import dev.sec2410.internal.soc.boot.Descriptor.Region;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Holds a medium to the rules by which the ROM accepts an image. It shows no bytes of what it does
 * not recognise, as that may be a key's file or an OTP image.
 */
public final class Inspector {
  private static final int ERASING_MARK_OFFSET = 0x1000;
  private static final String NO_FLASH = "this is larger than the SPI flash, so it is a card's";
  private static final String SECURE_ONLY = "a chip with keys boots only secure images";

  private final Medium medium;
  private final @Nullable Keys secret;
  private final Findings findings = new Findings();

  private Inspector(Medium medium, @Nullable Keys secret) {
    this.medium = medium;
    this.secret = secret;
  }

  /** With keys, it judges as a chip in secure mode does. */
  public static Findings inspect(Medium medium, @Nullable Keys keys) {
    Inspector inspector = new Inspector(medium, keys);
    inspector.findings.fact("Size", amount(medium.size(), "byte"));
    if (Descriptor.begins(medium.start())) {
      inspector.descriptor().ifPresent(inspector::header);
    } else if (medium.isPlain()) {
      inspector.plain();
    } else {
      inspector.findings.fail("The String ID", inspector.whatElse());
    }
    return inspector.findings;
  }

  private String whatElse() {
    byte[] first = Arrays.copyOf(medium.start(), Math.min(medium.start().length, Block.SIZE));
    if (first.length == 0) {
      return "the file is empty";
    }
    if (Arrays.equals(first, 0, first.length - 1, first, 1, first.length)
        && (first[0] == 0 || first[0] == -1)) {
      return "block 0 is blank";
    }
    return Images.formatOf(first)
        .map(format -> "this is " + format + "; 'sec2410 image pack' makes a boot image of it")
        .or(() -> Foreign.explain(first).map(explanation -> "this " + explanation))
        .orElse("block 0 starts with neither it nor a vector table");
  }

  private void plain() {
    Vectors vectors = Vectors.at(medium.start(), 0);
    findings.fact("Layout", "a plain image, with its vector table at the start and no descriptor");
    findings.fact("Boots from", "the SPI flash only, and not in secure mode");
    findings.fact("Vector table", hex(SPI_FLASH.base()) + ": " + vectors);
    check("The vector table", vectors.plainProblem());
    findings.check(
        "The update's mark",
        !Block.has(medium.start(), ERASING_MARK_OFFSET, Block.ascii("ERASING!")),
        "an update has begun to erase this image");
    findings.check("The medium", medium.fitsTheFlash(), NO_FLASH);
    findings.check("The mode", secret == null, SECURE_ONLY);
    findings.conclude("Valid, but a plain image has no MAC, so damage to its code would not show.");
  }

  private Optional<Region> descriptor() {
    if (medium.start().length < Block.SIZE) {
      findings.fail("The descriptor", "truncated before the end of block 0");
      return Optional.empty();
    }
    Descriptor descriptor = new Descriptor(medium.start());
    findings.fact("Layout", "a media layout descriptor of version " + descriptor.version());
    if (!findings.check("The descriptor's signature", descriptor.isSigned(), "block 0 is damaged")
        || !checkVersion("The descriptor's version", descriptor.version())) {
      return Optional.empty();
    }
    Optional<Region> found = descriptor.firmware();
    if (found.isEmpty()) {
      findings.fail("The firmware region", "the descriptor lists none");
    }
    return found.filter(this::checkRegion);
  }

  private boolean checkRegion(Region region) {
    findings.fact(
        "Region", amount(region.blocks(), "block") + " from block " + count(region.first()));
    return findings.check(
        "The firmware region",
        region.isAllowed() && medium.region().length == region.blocks() * Block.SIZE,
        region.isAllowed()
            ? "truncated: it needs " + amount(region.end(), "byte")
            : "it must start after block 0, and have 2 to 8,191 blocks");
  }

  private boolean checkVersion(String subject, long version) {
    return findings.check(
        subject, version == Block.VERSION, "it is " + version + ", and only 1 is known");
  }

  private void header(Region region) {
    Header header = new Header(medium.region());
    if (!findings.check("The header's name", header.hasMagic(), "the region starts otherwise")) {
      return;
    }
    boolean secure = header.isSecure();
    findings.fact("Header", "version " + header.version() + (secure ? ", secure" : ", non-secure"));
    if (!checkVersion("The header's version", header.version())) {
      return;
    }
    boolean sized =
        findings.check(
            "The payload's size",
            header.payloadBlocks() == region.blocks() - 1,
            "the header says "
                + amount(header.payloadBlocks(), "block")
                + ", and the descriptor "
                + count(region.blocks() - 1));
    if (secure && secret == null) {
      withoutKeys(header);
      return;
    }
    findings.check("The mode", secure || secret == null, SECURE_ONLY);
    if (sized) {
      authenticate(region, header, secure && secret != null ? secret : Keys.PUBLIC);
    }
  }

  private void withoutKeys(Header header) {
    findings.check(
        "The header's encryption",
        !header.isReadable(),
        "it is marked secure, but is in the clear");
    findings.skip("The MACs", "not verified, as they need the keys");
    findings.skip("The sections and the vector table", "they are encrypted");
    findings.conclude(
        "Unverified: the MACs were not verified, so it may be damaged or forged. Give the keys.");
  }

  private void authenticate(Region region, Header stored, Keys keys) {
    boolean secure = stored.isSecure();
    Header header = stored.crypt(keys);
    String mismatch =
        !secure
            ? "the header is damaged"
            : header.isReadable()
                ? "the MAC key is wrong, or the header has been changed"
                : "the keys are wrong or swapped, or the header has been changed";
    if (!findings.check("The header's MAC", stored.matchesItsMac(keys), mismatch)
        || !findings.check(
            "The header's key check",
            header.isReadable(),
            secure ? "the AES key is wrong" : "it does not say READABLE")) {
      return;
    }
    byte[] payload = Arrays.copyOfRange(medium.region(), Block.SIZE, medium.region().length);
    findings.check(
        "The payload's MAC", header.matchesPayload(keys, payload), "the payload has been changed");
    program(region, header.program(header.cryptPayload(keys, payload)), secure);
  }

  private void program(Region region, Program program, boolean secure) {
    boolean sound = true;
    for (Section section : program.sections()) {
      String name = "Section " + section.index();
      findings.fact(name, section.toString());
      sound &= check(name, sectionProblem(section, region, secure));
    }
    String table = hex(program.vectorTable());
    if (!sound) {
      findings.fact("Vector table", table);
      findings.skip("The vector table", "it needs valid sections");
      return;
    }
    findings.fact("Vector table", table + program.vectors().map(each -> ": " + each).orElse(""));
    check("The vector table", program.vectorProblem());
    boolean inPlace = !program.sections().stream().allMatch(Section::copied);
    boolean fits = region.end() <= SPI_FLASH.size();
    findings.conclude(
        "Valid: it boots from "
            + (inPlace ? "the SPI flash only" : fits ? "the SPI flash or an SD card" : "an SD card")
            + (secure ? ", in secure mode with these keys." : ", but not in secure mode."));
  }

  private Optional<String> sectionProblem(Section section, Region region, boolean secure) {
    long payload = region.start() + Block.SIZE;
    if (section.size() == 0) {
      return Optional.of("it is empty");
    } else if (section.offset() >= Block.SIZE) {
      return Optional.of("its offset, " + count(section.offset()) + ", is beyond its first block");
    } else if (payload + section.place() + section.size() > region.end()) {
      return Optional.of("its bytes run past the end of the payload");
    } else if (section.copied()) {
      return section.liesIn(CODE_RAM) || section.liesIn(DATA_RAM)
          ? Optional.empty()
          : Optional.of("it lies wholly in neither " + CODE_RAM + " nor " + DATA_RAM);
    } else if (secure) {
      return Optional.of("it executes in place, which no secure image may");
    } else if (!medium.fitsTheFlash()) {
      return Optional.of("it executes in place, but " + NO_FLASH);
    }
    int address = SPI_FLASH.base() + (int) (payload + section.place());
    return section.address() == address
        ? Optional.empty()
        : Optional.of("it executes in place, but its bytes are at " + hex(address));
  }

  private boolean check(String subject, Optional<String> problem) {
    return findings.check(subject, problem.isEmpty(), problem.orElse(""));
  }
}
