;;; dmodls.el --- The dmodls D language server, for eglot and lsp-mode -*- lexical-binding: t; -*-

;; Version: 0.2.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: languages, tools
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Call `dmodls-setup' in your init file.  D and HAR buffers then get
;; the server, visiting a .sar file lists its members,
;; `dmodls-find-module' opens any module by name, and `dmodls-grep'
;; searches archives.

;;; Code:

(require 'dmodls-browse)
(require 'dmodls-client)
(require 'dmodls-mode)

;;;###autoload
(defun dmodls-setup (&optional client)
  "Start dmodls for every D and HAR buffer.
CLIENT is `eglot' or `lsp-mode'; the default is the first of them
that is installed."
  (setq dmodls--client
        (or client
            (seq-find (lambda (name) (locate-library (symbol-name name)))
                      '(eglot lsp-mode))
            (user-error "Install eglot or lsp-mode to use dmodls")))
  (unless (memq dmodls--client '(eglot lsp-mode))
    (user-error "The client for dmodls must be `eglot' or `lsp-mode'"))
  (add-to-list 'auto-mode-alist '("\\.di?\\'" . dmodls--choose-d-mode) t)
  (add-to-list 'auto-mode-alist '("\\.har\\'" . dmodls--choose-har-mode))
  (add-hook 'after-change-major-mode-hook #'dmodls--attach-buffer)
  (add-hook 'find-file-hook #'dmodls--show-member)
  (advice-add 'find-file-noselect :before-until #'dmodls--visit-archive))

(defun dmodls--attach-buffer ()
  "Give the current buffer its server, if it visits a D or HAR file."
  (when (and buffer-file-name (dmodls--source-buffer-p))
    (dmodls--buffer-root)
    (dmodls--dispatch #'dmodls--attach)))

(defun dmodls--show-member ()
  "If the current buffer shows an archive member, name it so and protect it.
The mode of the file alone would not stop the root user."
  (when-let* ((label (dmodls--member-label buffer-file-name)))
    (rename-buffer (generate-new-buffer-name label (buffer-name)))
    (setq buffer-read-only t)))

(provide 'dmodls)
;;; dmodls.el ends here
