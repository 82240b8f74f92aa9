package dev.sec2410.internal.soc.snapshot;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.state.SavedState;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.StateCodec;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.smartcard.application.CommandPattern;
import dev.sec2410.internal.smartcard.application.FileSystem;
import dev.sec2410.internal.smartcard.application.Script;
import dev.sec2410.internal.smartcard.card.Behaviour;
import dev.sec2410.internal.smartcard.card.Card;
import dev.sec2410.internal.smartcard.card.Sle4442Memory;
import dev.sec2410.internal.smartcard.iso.AnswerToReset;
import dev.sec2410.internal.smartcard.iso.Hex;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * A card as it leaves its factory, so that a file can bring it back. Of a user's code it holds only
 * the behaviour on the line, by which the right factory is recognised.
 */
public final class CardRecipe implements Stateful {
  private enum Kind {
    FILE_SYSTEM,
    SCRIPT,
    MEMORY,
    CODE
  }

  private static final byte[] NOTHING = {};

  private Kind kind = Kind.FILE_SYSTEM;
  private Behaviour behaviour = new Behaviour();
  private Sle4442Memory memory = new Sle4442Memory(NOTHING, new byte[3]);
  private final List<Script.Rule> rules = new ArrayList<>();
  private byte[] fallback = NOTHING;

  private CardRecipe() {}

  /** Describes the cards of a factory. */
  public static SavedState of(Card.Factory factory) {
    CardRecipe recipe = new CardRecipe();
    Card card = factory.create(failure -> {});
    if (card instanceof Card.Synchronous chip) {
      recipe.kind = Kind.MEMORY;
      recipe.memory = chip.memory();
    } else if (card instanceof Card.Processor processor) {
      recipe.behaviour = processor.behaviour().copy();
      recipe.kind = processor.application() instanceof FileSystem ? Kind.FILE_SYSTEM : Kind.CODE;
      if (processor.application() instanceof Script script) {
        recipe.kind = Kind.SCRIPT;
        recipe.rules.addAll(script.rules());
        recipe.fallback = script.fallback();
      }
    }
    return SavedState.of(recipe);
  }

  /** Tells the cards of a factory from others, in a line. Stored records rely on its staying so. */
  public static String summary(Card.Factory factory) {
    SavedState description = of(factory);
    CardRecipe recipe = new CardRecipe();
    description.restoreInto(recipe);
    CRC32C checksum = new CRC32C();
    try (DataOutputStream out =
        new DataOutputStream(new CheckedOutputStream(OutputStream.nullOutputStream(), checksum))) {
      StateCodec.writeAnySize(description, out);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    String atr = Hex.format(bytesOf(recipe.behaviour.atr));
    return (atr.isEmpty() ? "no ATR" : "ATR " + atr)
        + " with checksum "
        + Words.hex((int) checksum.getValue());
  }

  /**
   * A factory of the card described.
   *
   * @param offered those to choose from, for a card that runs a user's code
   */
  public static Card.Factory factory(SavedState description, List<Card.Factory> offered) {
    CardRecipe recipe = new CardRecipe();
    description.restoreInto(recipe);
    return switch (recipe.kind) {
      case FILE_SYSTEM -> failures -> new Card.Processor(recipe.behaviour, new FileSystem());
      case SCRIPT ->
          failures ->
              new Card.Processor(recipe.behaviour, new Script(recipe.rules, recipe.fallback));
      case MEMORY -> failures -> new Card.Synchronous(recipe.memory.copy());
      case CODE ->
          offered.stream()
              .filter(factory -> of(factory).differences(SavedState.of(recipe)).isEmpty())
              .findFirst()
              .orElseThrow(recipe::missingCode);
    };
  }

  private IllegalArgumentException missingCode() {
    return new IllegalArgumentException(
        "the snapshot has a card with the ATR "
            + Hex.format(bytesOf(behaviour.atr))
            + " that runs Java code, which a file cannot hold. Give the same card to the builder,"
            + " or to Snapshot.withCard");
  }

  @Override
  public void exchange(State state) {
    kind = state.field("kind", kind);
    if (kind == Kind.MEMORY) {
      state.part("memory", memory);
      return;
    }
    exchangeBehaviour(state);
    if (kind == Kind.SCRIPT) {
      fallback = state.field("fallback", fallback);
      state.list(
          "rules",
          rules,
          new Script.Rule(new CommandPattern("*"), List.of(), 0),
          (rule, name) -> exchangeRule(state, rule, name));
    }
  }

  private void exchangeBehaviour(State state) {
    behaviour.atr = atrOf(state.field("atr", bytesOf(behaviour.atr)));
    behaviour.warmAtr = atrOf(state.field("warmAtr", bytesOf(behaviour.warmAtr)));
    behaviour.pps = state.field("pps", behaviour.pps);
    behaviour.delay = state.field("delay", behaviour.delay);
    behaviour.keepAlive = state.field("keepAlive", behaviour.keepAlive);
    behaviour.nullBytes = state.field("nullBytes", behaviour.nullBytes);
    behaviour.singleByteAck = state.field("singleByteAck", behaviour.singleByteAck);
    behaviour.ifsRequest = state.field("ifsRequest", behaviour.ifsRequest);
    behaviour.commandLimit = state.field("commandLimit", behaviour.commandLimit);
    List<Integer> outgoing = new ArrayList<>(new TreeSet<>(behaviour.outgoing));
    state.list("outgoing", outgoing, 0, (code, name) -> state.field(name, (int) code));
    behaviour.outgoing = Set.copyOf(outgoing);
  }

  private static Script.Rule exchangeRule(State state, Script.Rule rule, String name) {
    List<byte[]> responses = new ArrayList<>(rule.responses());
    state.list(name + ".responses", responses, NOTHING, (bytes, each) -> state.field(each, bytes));
    return new Script.Rule(
        new CommandPattern(state.field(name + ".command", rule.command().toString())),
        responses,
        state.field(name + ".delay", rule.delay()));
  }

  private static byte[] bytesOf(@Nullable AnswerToReset atr) {
    return atr == null ? NOTHING : atr.bytes();
  }

  private static @Nullable AnswerToReset atrOf(byte[] bytes) {
    return bytes.length == 0 ? null : new AnswerToReset(bytes);
  }
}
