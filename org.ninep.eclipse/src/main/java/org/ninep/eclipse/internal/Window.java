package org.ninep.eclipse.internal;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.jface.action.IStatusLineManager;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.ITextSelection;
import org.eclipse.jface.viewers.StructuredSelection;
import org.eclipse.swt.SWT;
import org.eclipse.swt.SWTException;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.ui.IActionBars;
import org.eclipse.ui.IEditorInput;
import org.eclipse.ui.IEditorSite;
import org.eclipse.ui.IPageLayout;
import org.eclipse.ui.IViewSite;
import org.eclipse.ui.IWorkbench;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.IWorkbenchPart;
import org.eclipse.ui.IWorkbenchWindow;
import org.eclipse.ui.intro.IIntroPart;
import org.eclipse.ui.part.ISetSelectionTarget;
import org.eclipse.ui.texteditor.ITextEditor;
import org.jspecify.annotations.Nullable;
import org.ninep.eclipse.internal.address.Span;
import org.ninep.protocol.support.Printable;

/**
 * The workbench window that was used last, for threads other than the UI thread. Each method waits
 * while that thread does the work, and does nothing once the workbench is closing.
 */
final class Window {
  private final IWorkbench workbench;

  /** What an editor held when it was opened, changes that are not saved included. */
  record Contents(ITextEditor editor, String text, Span selection) {}

  private interface PageAction {
    void run(IWorkbenchPage page) throws CoreException;
  }

  Window(IWorkbench workbench) {
    this.workbench = workbench;
  }

  /** Opens a file, and returns its contents if they are wanted and can be had. */
  Optional<Contents> open(IEditorInput input, boolean wantContents) {
    AtomicReference<@Nullable Contents> contents = new AtomicReference<>();
    onPage(
        page -> {
          raise(page);
          if (wantContents) {
            contents.set(contents(Editors.openText(page, input)));
          } else {
            Editors.open(page, input);
          }
          clear(page);
        });
    return Optional.ofNullable(contents.get());
  }

  void select(Contents contents, Span span) {
    onPage(page -> contents.editor().selectAndReveal(span.start(), span.length()));
  }

  /** Selects a directory in the Project Explorer. */
  void reveal(Path directory, Optional<IResource> folder) {
    if (folder.isEmpty()) {
      complain("not a folder of an open project: " + directory);
      return;
    }
    onPage(
        page -> {
          raise(page);
          if (page.showView(IPageLayout.ID_PROJECT_EXPLORER) instanceof ISetSelectionTarget view) {
            view.selectReveal(new StructuredSelection(folder.get()));
          }
        });
  }

  /** Puts an error in the status line. A dialog would hold up later messages. */
  void complain(String text) {
    onPage(page -> complain(page, text));
  }

  /** Takes away an earlier error. */
  void clear() {
    onPage(Window::clear);
  }

  private static void clear(IWorkbenchPage page) {
    statusLine(page).ifPresent(line -> line.setErrorMessage(null));
  }

  private void complain(IWorkbenchPage page, String text) {
    statusLine(page).ifPresent(line -> line.setErrorMessage("Plumb: " + Printable.escape(text)));
  }

  private void raise(IWorkbenchPage page) {
    // The Welcome page of a new workspace covers the editors.
    IIntroPart welcome = workbench.getIntroManager().getIntro();
    if (welcome != null) {
      workbench.getIntroManager().setIntroStandby(welcome, true);
    }
    Shell shell = page.getWorkbenchWindow().getShell();
    shell.setMinimized(false);
    shell.forceActive();
  }

  private void onPage(PageAction action) {
    try {
      workbench.getDisplay().syncExec(() -> page().ifPresent(page -> run(action, page)));
    } catch (SWTException e) {
      if (e.code != SWT.ERROR_DEVICE_DISPOSED) {
        throw e;
      }
    }
  }

  private void run(PageAction action, IWorkbenchPage page) {
    try {
      action.run(page);
    } catch (CoreException e) {
      complain(page, e.getStatus().getMessage());
    }
  }

  private Optional<IWorkbenchPage> page() {
    IWorkbenchWindow window = workbench.getActiveWorkbenchWindow();
    if (window == null && workbench.getWorkbenchWindowCount() > 0) {
      window = workbench.getWorkbenchWindows()[0];
    }
    return Optional.ofNullable(workbench.isClosing() ? null : window)
        .map(IWorkbenchWindow::getActivePage);
  }

  private static @Nullable Contents contents(@Nullable ITextEditor editor) {
    if (editor == null) {
      return null;
    }
    IDocument document = editor.getDocumentProvider().getDocument(editor.getEditorInput());
    if (document == null) {
      return null;
    }
    Span selection =
        editor.getSelectionProvider().getSelection() instanceof ITextSelection old && !old.isEmpty()
            ? new Span(old.getOffset(), old.getOffset() + old.getLength())
            : new Span(0, 0);
    return new Contents(editor, document.get(), selection);
  }

  /** Only the active part's status line is on show. */
  private static Optional<IStatusLineManager> statusLine(IWorkbenchPage page) {
    IWorkbenchPart part = page.getActivePart();
    IActionBars bars = null;
    if (part != null && part.getSite() instanceof IEditorSite site) {
      bars = site.getActionBars();
    } else if (part != null && part.getSite() instanceof IViewSite site) {
      bars = site.getActionBars();
    }
    return Optional.ofNullable(bars).map(IActionBars::getStatusLineManager);
  }
}
