;;; ninep-plumb.el --- Send text to the plumber  -*- lexical-binding: t -*-

;;; Commentary:

;; C-c p plumbs the region, or the text at point.

;;; Code:

(require 'subr-x)

(defun ninep-plumb--arguments ()
  "Return the arguments of `ninep plumb' that give the region, or the text at point."
  (if (use-region-p)
      (list "--" (buffer-substring-no-properties (region-beginning) (region-end)))
    ;; A minified file is one line, longer than an argument may be.
    (let* ((inhibit-field-text-motion t)
           (start (max (line-beginning-position) (- (point) 4096)))
           (end (min (line-end-position) (+ (point) 4096))))
      (list "-a" (format "click=%d" (- (point) start))
            "--" (buffer-substring-no-properties start end)))))

(defun ninep-plumb--send (arguments)
  "Run `ninep plumb' with ARGUMENTS and the buffer's directory.  Return its error, or nil."
  (let ((directory (directory-file-name (expand-file-name default-directory)))
        (coding-system-for-read 'utf-8-unix)
        (coding-system-for-write 'utf-8-unix))
    (with-temp-buffer
      (unless (eq 0 (apply #'call-process "ninep" nil t nil
                           "plumb" "-s" "emacs" "-w" directory arguments))
        (string-trim (buffer-string))))))

(defun ninep-plumb ()
  "Plumb the region, or the text at point, with the buffer's directory."
  (interactive)
  (let* ((arguments (ninep-plumb--arguments))
         (failure (ninep-plumb--send arguments)))
    ;; If no rule takes what is at point, one may take the line.
    (when (and failure (not (use-region-p))
               (string-match-p "plumb: no matching plumb rule" failure))
      (setq failure (ninep-plumb--send (cddr arguments))))
    (when failure
      (user-error "%s" failure))
    (deactivate-mark)))

(global-set-key (kbd "C-c p") #'ninep-plumb)

(provide 'ninep-plumb)
;;; ninep-plumb.el ends here
