package dev.sec2410;

import dev.sec2410.internal.core.image.ImageException;

/** A firmware image cannot be used. The message is one line that names the file and the cause. */
public final class BadImageException extends IllegalArgumentException {
  BadImageException(ImageException cause) {
    super(cause.getMessage(), cause);
  }
}
