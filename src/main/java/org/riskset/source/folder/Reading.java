package org.riskset.source.folder;

/** What came of reading one version of a file. */
public sealed interface Reading {
  /**
   * The file was read to its end, and did not change meanwhile.
   *
   * @param key a digest of the file's name, modification time and content, which every node that
   *     mounts the folder finds equal
   */
  record Whole(String key) implements Reading {}

  /** The file has been changed, replaced or removed since it was listed. */
  record Changed() implements Reading {}

  record Failed() implements Reading {}
}
