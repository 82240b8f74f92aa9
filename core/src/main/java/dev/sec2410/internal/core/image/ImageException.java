package dev.sec2410.internal.core.image;

/** An image that cannot be used. The message is one line: the file, the place and the cause. */
public final class ImageException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ImageException(String message) {
    super(Phrases.oneLine(message));
  }

  ImageException(String file, String problem) {
    this(file + ": " + problem);
  }
}
