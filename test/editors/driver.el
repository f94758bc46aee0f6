;;; Runs the steps of ~/steps.json as a user would, and writes what they report to ~/seen.json. -*- lexical-binding: t; -*-

(require 'flymake)
(require 'xref)

(defconst driver-eglot (equal (getenv "CLIENT") "eglot"))
(defconst driver-folder default-directory)

(defun driver-await (what condition)
  (let ((deadline (+ (float-time) 30)))
    (while (not (funcall condition))
      (when (> (float-time) deadline)
        (error "Timed out waiting for %s" what))
      ;; Batch mode has no command loop, and is never idle.
      (run-hooks 'post-command-hook)
      (mapc #'timer-event-handler (copy-sequence timer-idle-list))
      (accept-process-output nil 0.01))))

(defun driver-await-server ()
  (driver-await "the server"
                (lambda ()
                  (or (bound-and-true-p eglot--managed-mode)
                      (bound-and-true-p lsp-managed-mode)))))

(defun driver-go-to-end-of (needle)
  (goto-char (point-min))
  (search-forward needle))

(defmacro driver-choosing (part &rest body)
  (declare (indent 1))
  `(let ((completing-read-function
          (lambda (_prompt choices &rest _)
            (or (seq-find (lambda (choice) (string-search ,part choice)) (all-completions "" choices))
                (error "Not offered: %s" ,part)))))
     ,@body
     nil))

(defun driver-open (file)
  (find-file (expand-file-name file driver-folder))
  nil)

(defun driver-reload ()
  (revert-buffer t t)
  nil)

(defun driver-definition (needle)
  (driver-await-server)
  (driver-go-to-end-of needle)
  (backward-char)
  (let ((this-command 'xref-find-definitions))
    (call-interactively #'xref-find-definitions))
  nil)

(defun driver-enter (member)
  (driver-go-to-end-of member)
  (call-interactively (key-binding (kbd "RET")))
  nil)

(defun driver-pick (module)
  (driver-choosing module (call-interactively #'dmodls-find-module)))

(defun driver-listed ()
  (with-current-buffer "*xref*" (driver-text)))

(defun driver-grep (pattern)
  (dmodls-grep pattern)
  (prog1 (driver-listed)
    (with-current-buffer "*xref*"
      (goto-char (point-min))
      (xref-next-line)
      (xref-goto-xref t))))

(defun driver-references (needle)
  (driver-await-server)
  (driver-go-to-end-of needle)
  (backward-char)
  (let ((xref-prompt-for-identifier nil))
    (call-interactively #'xref-find-references))
  (driver-listed))

(defun driver-title ()
  (buffer-name))

(defun driver-format ()
  (driver-await-server)
  (if driver-eglot (eglot-format-buffer) (lsp-format-buffer))
  nil)

(defun driver-indent ()
  (let ((inhibit-message t))
    (indent-region (point-min) (point-max)))
  nil)

(defun driver-renameVisited (name)
  (driver-await-server)
  (let ((file (expand-file-name name driver-folder)))
    (if (fboundp 'rename-visited-file)
        (rename-visited-file file)
      (rename-file buffer-file-name file)
      (set-visited-file-name file nil t)))
  nil)

(defun driver-shown-diagnostics ()
  (flymake-start)
  (flymake-diagnostics))

(defun driver-quickFix (title)
  (driver-diagnostics)
  (goto-char (flymake-diagnostic-beg (car (flymake-diagnostics))))
  (driver-choosing title
    (let ((last-nonmenu-event t))
      (call-interactively (if driver-eglot #'eglot-code-actions #'lsp-execute-code-action))))
  (driver-await "the diagnostic to go" (lambda () (not (driver-shown-diagnostics)))))

(defun driver-complete (needle)
  (driver-await-server)
  (driver-go-to-end-of needle)
  (completion-at-point)
  nil)

(defun driver-prependAndSave (line)
  (driver-await-server)
  (goto-char (point-min))
  (insert line "\n\n")
  (save-buffer)
  nil)

(defun driver-rename (from to)
  (rename-file (expand-file-name from driver-folder) (expand-file-name to driver-folder) t)
  nil)

(defun driver-awaitText (needle)
  (driver-await needle (lambda () (string-search needle (buffer-string)))))

(defun driver-diagnostics ()
  (driver-await-server)
  (driver-await "diagnostics" #'driver-shown-diagnostics)
  (vconcat (sort (mapcar (lambda (diagnostic)
                           (format "%d %s"
                                   (line-number-at-pos (flymake-diagnostic-beg diagnostic))
                                   (if (memq (flymake-diagnostic-type diagnostic) '(:error eglot-error))
                                       "error"
                                     "warning")))
                         (flymake-diagnostics))
                 #'string<)))

(defun driver-place ()
  (driver-await-server)
  (list :name (decode-coding-string (encode-coding-string buffer-file-name 'utf-8) 'utf-8)
        :line (buffer-substring-no-properties (line-beginning-position) (line-end-position))
        :readOnly (or buffer-read-only :false)
        :servers (seq-count (lambda (process) (member "--stdio" (process-command process)))
                            (process-list))))

(defun driver-text ()
  (string-trim-right (buffer-substring-no-properties (point-min) (point-max))))

(defun driver-mode ()
  (symbol-name major-mode))

(defun driver-refused (file)
  (condition-case failure
      (driver-open file)
    (error (error-message-string failure))))

(setq backtrace-on-error-noninteractive nil
      eglot-confirm-server-initiated-edits nil
      lsp-enable-snippet nil
      lsp-restart 'ignore)

(let* ((steps (with-temp-buffer
                (insert-file-contents "~/steps.json")
                (json-parse-buffer :array-type 'list)))
       (seen (mapcar (lambda (step)
                       (set-buffer (window-buffer))
                       (apply (intern (concat "driver-" (car step))) (cdr step)))
                     steps))
       (coding-system-for-write 'utf-8))
  (with-temp-file "~/seen.json"
    (insert (json-serialize (vconcat (remq nil seen))))))

;; As Emacs ends, it hangs up on a server and may then try to answer that server's last request.
(dolist (process (process-list))
  (set-process-filter process #'ignore))
