package org.example.notes;

import org.ninep.protocol.Stat;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.TreeName;
import org.ninep.registry.RegistryEntry;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Serves the notebook as {@code /notes}, and says so in the registry. */
@Component
@TreeName("notes")
@RegistryEntry(
    name = "notes",
    attributes = {"kind=notebook", "tree=/notes"})
public final class NoteTree implements FileTree {
  private final Node root;

  /** Makes the two files. */
  @Activate
  public NoteTree(@Reference Notebook notebook) {
    String owner = System.getProperty("user.name");
    root =
        Node.directory(
            Stat.of(0, "/", Stat.DMDIR | 0555, owner),
            Node.text(Stat.of(1, "all", 0400, owner), notebook::all),
            Node.text(Stat.of(2, "count", 0444, owner), () -> notebook.count() + "\n"));
  }

  @Override
  public Node root() {
    return root;
  }
}
