;;; dmodls-lsp.el --- dmodls through lsp-mode -*- lexical-binding: t; -*-

;;; Commentary:

;; Registers the server with lsp-mode, which opens only real files and
;; so always gets members as read-only copies.

;;; Code:

(require 'dmodls-client)
(require 'dmodls-mode)
(require 'lsp-mode)

(dolist (mode dmodls--modes)
  (add-to-list 'lsp-language-id-configuration (cons mode "d")))

(lsp-register-client
 (make-lsp-client
  :server-id 'dmodls
  :major-modes dmodls--modes
  :priority 1
  :new-connection (lsp-stdio-connection (lambda () dmodls-command))
  :initialization-options
  (lambda () (plist-put (copy-sequence dmodls-settings) :archiveUris "file"))))

(defun dmodls--lsp-root ()
  "The current buffer's root for lsp-mode, if dmodls chose one."
  dmodls--root)

(advice-add 'lsp--suggest-project-root :before-until #'dmodls--lsp-root)

(cl-defmethod dmodls--attach ((_client (eql lsp-mode)))
  "Connect now; `dmodls--lsp-root' gives the root."
  (setq-local lsp-auto-guess-root t)
  (lsp))

(cl-defmethod dmodls--server ((_client (eql lsp-mode)) root)
  "Look for the workspace of ROOT among lsp-mode's."
  (seq-find (lambda (workspace) (eq (lsp--workspace-server-id workspace) 'dmodls))
            (gethash (lsp-f-canonical root) (lsp-session-folder->servers (lsp-session)))))

(cl-defmethod dmodls--execute ((_client (eql lsp-mode)) root command arguments)
  "Run COMMAND with ARGUMENTS in the workspace of ROOT."
  (let ((workspace (or (dmodls--server 'lsp-mode root) (dmodls--lsp-start root))))
    (with-timeout (15 (user-error "The dmodls server did not start"))
      (while (not (eq (lsp--workspace-status workspace) 'initialized))
        (accept-process-output nil 0.01)))
    (dmodls--as-plists
     (with-lsp-workspace workspace
       (lsp-request "workspace/executeCommand"
                    (list :command command :arguments arguments))))))

(cl-defmethod dmodls--file-to-uri ((_client (eql lsp-mode)) file)
  "Convert FILE as lsp-mode does."
  (lsp--path-to-uri file))

(cl-defmethod dmodls--uri-to-file ((_client (eql lsp-mode)) _root uri)
  "Convert URI as lsp-mode does."
  (lsp--uri-to-path uri))

(defun dmodls--lsp-start (root)
  "Start a workspace for ROOT that has no buffer yet."
  (let ((session (lsp-session))
        (folder (lsp-f-canonical root)))
    (cl-pushnew folder (lsp-session-folders session) :test #'equal)
    (with-temp-buffer
      (setq default-directory root)
      ;; lsp-mode 9 asks whether the current buffer's file is remote.
      (let* ((buffer-file-name root)
             (workspace (lsp--start-connection session (gethash 'dmodls lsp-clients) folder)))
        (setf (lsp--workspace-buffers workspace) nil)
        workspace))))

(defun dmodls--as-plists (value)
  "VALUE with plists for the hash tables that lsp-mode makes of objects."
  (cond ((hash-table-p value)
         (cl-loop for key being the hash-keys of value using (hash-values field)
                  append (list (intern (concat ":" key)) (dmodls--as-plists field))))
        ((or (vectorp value) (consp value)) (seq-map #'dmodls--as-plists value))
        (t value)))

(provide 'dmodls-lsp)
;;; dmodls-lsp.el ends here
