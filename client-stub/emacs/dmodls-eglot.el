;;; dmodls-eglot.el --- dmodls through eglot -*- lexical-binding: t; -*-

;;; Commentary:

;; Registers the server with eglot, and lets eglot open sar: URIs as
;; files below `dmodls--virtual-folder', which exists on no disk.

;;; Code:

(require 'dmodls-client)
(require 'dmodls-mode)
(require 'eglot)
(require 'url-util)

(defclass dmodls-eglot-server (eglot-lsp-server) ()
  :documentation "A connection to dmodls.")

(defun dmodls--eglot-contact (&rest _)
  "How eglot starts the server."
  (cons 'dmodls-eglot-server dmodls-command))

(add-to-list 'eglot-server-programs
             (cons (mapcar (lambda (mode) (list mode :language-id "d")) dmodls--modes)
                   #'dmodls--eglot-contact))

(cl-defmethod eglot-initialization-options ((_server dmodls-eglot-server))
  "Send `dmodls-settings', which alone may have programs run.
A project can set `eglot-workspace-configuration' without a prompt."
  (append '(:fixedSettings ["compilerCheck" "dfmt"]) dmodls-settings))

(cl-defmethod eglot-client-capabilities ((_server dmodls-eglot-server))
  "Add that sar: URIs are read and refreshed."
  (let ((capabilities (copy-sequence (cl-call-next-method))))
    (plist-put capabilities :workspace
               (append '(:textDocumentContent (:dynamicRegistration :json-false))
                       (plist-get capabilities :workspace)))))

(defun dmodls--eglot-project (_folder)
  "The current buffer's project, when eglot asks on behalf of D."
  (and (bound-and-true-p eglot-lsp-context)
       (dmodls--source-buffer-p)
       (or buffer-file-name dmodls--root)
       (cons 'transient (dmodls--buffer-root))))

(add-hook 'project-find-functions #'dmodls--eglot-project -50)

(cl-defmethod dmodls--attach ((_client (eql eglot)))
  "Connect after this command; `dmodls--eglot-project' gives the root."
  (eglot-ensure))

(cl-defmethod dmodls--server ((_client (eql eglot)) root)
  "Look for the server of ROOT among eglot's."
  (seq-find (lambda (server) (cl-typep server 'dmodls-eglot-server))
            (gethash (cons 'transient root) eglot--servers-by-project)))

(cl-defmethod dmodls--execute ((_client (eql eglot)) root command arguments)
  "Run COMMAND with ARGUMENTS on the server of ROOT."
  (dmodls--eglot-request root :workspace/executeCommand
                         (list :command command :arguments arguments)))

(defun dmodls--eglot-request (root method params)
  "The answer of ROOT's server to METHOD with PARAMS."
  (unless (dmodls--server 'eglot root)
    ;; Eglot starts a server only on behalf of a buffer that visits a file.
    (let ((eglot-sync-connect t))
      (apply #'eglot--connect
             (with-temp-buffer
               (setq major-mode 'dmodls-d-mode dmodls--root root)
               (let ((buffer-file-name root))
                 (eglot--guess-contact))))))
  (condition-case failure
      (jsonrpc-request (dmodls--server 'eglot root) method params)
    (jsonrpc-error
     (user-error "%s" (or (alist-get 'jsonrpc-error-message (cdr failure))
                          (error-message-string failure))))))

(defun dmodls--eglot-follow-file (set-name &rest arguments)
  "Call SET-NAME with ARGUMENTS, and tell the server of the buffer's new file.
Eglot up to 1.17 would go on sending the buffer under its old name."
  (if (not (and (eglot-managed-p) (cl-typep (eglot-current-server) 'dmodls-eglot-server)))
      (apply set-name arguments)
    (let ((eglot-autoshutdown nil))
      (eglot--signal-textDocument/didClose)
      (eglot--managed-mode -1))
    (unwind-protect (apply set-name arguments)
      (setq dmodls--root nil)
      (when (and buffer-file-name (dmodls--source-buffer-p))
        (eglot-ensure)))))

(advice-add 'set-visited-file-name :around #'dmodls--eglot-follow-file)

;;;; Members behind sar: URIs

(defconst dmodls--uri-start "sar://archive"
  "What precedes the archive's path in a member's URI.")

(defvar dmodls--virtual-files (make-hash-table :test #'equal)
  "The virtual files that a server has named, each with that server's root.")

(defun dmodls--virtual-file (uri)
  "The virtual file for URI, or nil if it is no sar: URI."
  (when (and (stringp uri) (string-prefix-p (concat dmodls--uri-start "/") uri))
    (concat dmodls--virtual-folder
            (decode-coding-string
             (url-unhex-string (encode-coding-string (substring uri (length dmodls--uri-start)) 'utf-8))
             'utf-8))))

(defun dmodls--virtual-uri (file &rest _)
  "The sar: URI for FILE, or nil if it is no virtual file."
  (when (string-prefix-p (concat dmodls--virtual-folder "/") file)
    (concat dmodls--uri-start
            (mapconcat #'url-hexify-string
                       (split-string (substring file (length dmodls--virtual-folder)) "/")
                       "/"))))

;; Eglot 1.9 has only the private names of its two conversions.
(defconst dmodls--eglot-to-uri (seq-find #'fboundp '(eglot-path-to-uri eglot--path-to-uri)))
(defconst dmodls--eglot-to-path (seq-find #'fboundp '(eglot-uri-to-path eglot--uri-to-path)))
(advice-add dmodls--eglot-to-uri :before-until #'dmodls--virtual-uri)
(advice-add dmodls--eglot-to-path :around #'dmodls--eglot-file)

(defun dmodls--eglot-file (convert uri)
  "The file for URI, if dmodls sent it; else what CONVERT makes of it."
  (let ((server (eglot-current-server)))
    (if (not (cl-typep server 'dmodls-eglot-server))
        (funcall convert uri)
      (if-let* ((file (dmodls--virtual-file uri)))
          (prog1 file
            (puthash file (project-root (eglot--project server)) dmodls--virtual-files))
        ;; Eglot 1.9 and 1.17 leave the name as bytes, which would give one project two roots.
        (decode-coding-string (funcall convert uri) 'utf-8)))))

(cl-defmethod dmodls--file-to-uri ((_client (eql eglot)) file)
  "Convert FILE as eglot does."
  (funcall dmodls--eglot-to-uri file))

(cl-defmethod dmodls--uri-to-file ((_client (eql eglot)) root uri)
  "Convert URI, from the server of ROOT, as eglot does."
  (let ((eglot--cached-server (dmodls--server 'eglot root)))
    (funcall dmodls--eglot-to-path uri)))

(defun dmodls--virtual-file-handler (operation &rest arguments)
  "Do the file OPERATION with ARGUMENTS for a virtual file."
  (pcase operation
    ((or 'file-exists-p 'file-readable-p 'file-regular-p)
     (and (gethash (car arguments) dmodls--virtual-files) t))
    ((or 'file-writable-p 'vc-registered 'unhandled-file-name-directory
         'set-visited-file-modtime)
     nil)
    ('verify-visited-file-modtime t)
    ('insert-file-contents (apply #'dmodls--insert-member arguments))
    ((or 'write-region 'make-directory)
     (user-error "A member of an archive is read-only"))
    (_ (let ((inhibit-file-name-handlers
              (cons 'dmodls--virtual-file-handler
                    (and (eq inhibit-file-name-operation operation)
                         inhibit-file-name-handlers)))
             (inhibit-file-name-operation operation))
         (apply operation arguments)))))

(add-to-list 'file-name-handler-alist
             (cons (concat "\\`" dmodls--virtual-folder "/") #'dmodls--virtual-file-handler))

(defun dmodls--leave-virtual-folder ()
  "Move a virtual file's buffer to a folder where processes can start."
  (when (dmodls--virtual-uri buffer-file-name)
    (setq default-directory dmodls--root)))

(add-hook 'find-file-hook #'dmodls--leave-virtual-folder -50)

(defun dmodls--insert-member (file &optional visit _start _end replace)
  "Insert the member FILE as `insert-file-contents' would, with VISIT and REPLACE."
  (let* ((root (or (gethash file dmodls--virtual-files)
                   (signal 'file-missing (list "Opening input file" "No such member" file))))
         (content (dmodls--eglot-request root :workspace/textDocumentContent
                                         (list :uri (dmodls--virtual-uri file))))
         (text (replace-regexp-in-string "\r\n?" "\n" (plist-get content :text) t t))
         (position (point)))
    (when replace
      (erase-buffer))
    (insert text)
    (goto-char position)
    (when visit
      (setq buffer-file-name file dmodls--root root)
      ;; Emacs 28 takes a file with no time for one that failed to open.
      (set-visited-file-modtime (current-time))
      (set-buffer-modified-p nil))
    (list file (length text))))

(cl-defmethod eglot-handle-request
  ((_server dmodls-eglot-server) (_method (eql workspace/textDocumentContent/refresh)) &key uri)
  "Reload the buffer of URI, whose archive was replaced."
  (when-let* ((file (dmodls--virtual-file uri))
              (buffer (get-file-buffer file)))
    ;; Reloading makes a request, which must not nest inside this one.
    (run-at-time 0 nil #'dmodls--reload-member buffer))
  nil)

(defun dmodls--reload-member (buffer)
  "Read the member in BUFFER again, keeping the old text if it is gone."
  (when (buffer-live-p buffer)
    (with-current-buffer buffer
      (with-demoted-errors "dmodls: %S"
        (let ((inhibit-read-only t) (buffer-undo-list t))
          (save-restriction
            (widen)
            (dmodls--insert-member buffer-file-name t nil nil t)))
        ;; Eglot would wait for idle time, and the server answers for the text that it last heard of.
        (when (eglot-managed-p)
          (eglot--signal-textDocument/didChange))))))

(provide 'dmodls-eglot)
;;; dmodls-eglot.el ends here
