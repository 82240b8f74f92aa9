package dev.sec2410.internal.core.dwarf;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Reads the folders and files in a line table's header (6.2.4), and joins them into paths. */
final class FileTable {
  private static final int LNCT_PATH = 1;
  private static final int LNCT_DIRECTORY_INDEX = 2;

  private record Name(String text, long folder) {}

  private FileTable() {}

  /** The paths by file number. One that does not exist is empty. */
  static List<String> read(Cursor in, int version, Unit unit) {
    String workingFolder = unit.root.text(Attribute.COMP_DIR);
    List<String> folders = new ArrayList<>();
    List<Name> files = new ArrayList<>();
    if (version == 5) {
      readNames(in, unit).forEach(folder -> folders.add(folder.text()));
      files.addAll(readNames(in, unit));
    } else {
      folders.add(workingFolder);
      for (String folder = in.text(); !folder.isEmpty(); folder = in.text()) {
        folders.add(folder);
      }
      files.add(new Name("", 0));
      for (String file = in.text(); !file.isEmpty(); file = in.text()) {
        files.add(new Name(file, in.unsigned()));
        in.unsigned(); // Its time.
        in.unsigned(); // Its size.
      }
    }
    List<String> paths = new ArrayList<>();
    for (Name file : files) {
      String path = file.text();
      if (!path.isEmpty() && file.folder() > 0 && file.folder() < folders.size()) {
        path = join(folders.get((int) file.folder()), path);
      }
      // The first folder is the compiler's own, even where a prefix map has made it relative.
      path = path.isEmpty() || folders.isEmpty() ? path : join(folders.get(0), path);
      in.keep(64 + 2L * path.length());
      paths.add(normalize(path));
    }
    return paths;
  }

  private static List<Name> readNames(Cursor in, Unit unit) {
    long[] contents = new long[in.u8()];
    int[] forms = new int[contents.length];
    for (int i = 0; i < forms.length; i++) {
      contents[i] = in.unsigned();
      forms[i] = (int) in.unsigned();
    }
    List<Name> names = new ArrayList<>();
    for (long count = in.unsigned(); count > 0; count--) {
      if (forms.length == 0 || !in.hasMore()) {
        throw in.damage("it has fewer files or folders than it says");
      }
      String text = "";
      long folder = 0;
      for (int i = 0; i < forms.length; i++) {
        long value = Form.read(forms[i], in, 5);
        if (contents[i] == LNCT_PATH) {
          text = unit.text(forms[i], value, in);
        } else if (contents[i] == LNCT_DIRECTORY_INDEX) {
          folder = value;
        }
      }
      in.keep(64);
      names.add(new Name(text, folder));
    }
    return names;
  }

  /** The firmware may have been built on another kind of host. */
  private static String join(String folder, String path) {
    boolean absolute = path.startsWith("/") || path.startsWith("\\") || path.startsWith(":", 1);
    return absolute || folder.isEmpty() ? path : folder + "/" + path;
  }

  private static String normalize(String path) {
    String slashed = path.replace('\\', '/');
    Deque<String> parts = new ArrayDeque<>();
    for (String part : slashed.split("/", -1)) {
      if (part.equals("..") && !parts.isEmpty() && !parts.getLast().equals("..")) {
        parts.removeLast();
      } else if (!part.isEmpty() && !part.equals(".")) {
        parts.add(part);
      }
    }
    return (slashed.startsWith("/") ? "/" : "") + String.join("/", parts);
  }
}
