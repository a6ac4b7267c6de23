package org.ninep.eclipse.internal;

import org.eclipse.core.runtime.Adapters;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.ui.IEditorDescriptor;
import org.eclipse.ui.IEditorInput;
import org.eclipse.ui.IEditorPart;
import org.eclipse.ui.IFileEditorInput;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.ide.IDE;
import org.eclipse.ui.texteditor.IDocumentProviderExtension;
import org.eclipse.ui.texteditor.IDocumentProviderExtension3;
import org.eclipse.ui.texteditor.ITextEditor;
import org.jspecify.annotations.Nullable;

/** Chooses and opens the editor for a file, on the UI thread. */
final class Editors {
  private static final String PLAIN_TEXT = "org.eclipse.ui.DefaultTextEditor";

  private Editors() {}

  /**
   * Opens a file's usual editor, or brings up the one that has it open. An external program is
   * never chosen: it could not be given an address, and might plumb the file straight back.
   */
  static @Nullable IEditorPart open(IWorkbenchPage page, IEditorInput input)
      throws PartInitException {
    IEditorDescriptor usual =
        input instanceof IFileEditorInput member
            ? IDE.getDefaultEditor(member.getFile())
            : page.getWorkbenchWindow()
                .getWorkbench()
                .getEditorRegistry()
                .getDefaultEditor(input.getName());
    return page.openEditor(input, usual != null && usual.isInternal() ? usual.getId() : PLAIN_TEXT);
  }

  /** Opens a file as {@link #open} does, and then as plain text if that editor shows no text. */
  static @Nullable ITextEditor openText(IWorkbenchPage page, IEditorInput input)
      throws CoreException {
    ITextEditor editor = Adapters.adapt(open(page, input), ITextEditor.class);
    if (editor == null) {
      int same = IWorkbenchPage.MATCH_INPUT | IWorkbenchPage.MATCH_ID;
      editor = Adapters.adapt(page.openEditor(input, PLAIN_TEXT, true, same), ITextEditor.class);
    }
    // An address is about the file as it is now, which an editor that was open may not have read.
    if (editor != null
        && !editor.isDirty()
        && editor.getDocumentProvider() instanceof IDocumentProviderExtension3 state
        && !state.isSynchronized(editor.getEditorInput())
        && state instanceof IDocumentProviderExtension reader) {
      reader.synchronize(editor.getEditorInput());
    }
    return editor;
  }
}
