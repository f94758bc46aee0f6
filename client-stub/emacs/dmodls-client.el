;;; dmodls-client.el --- Which dmodls server a buffer talks to -*- lexical-binding: t; -*-

;;; Commentary:

;; The options, the interface that eglot and lsp-mode both fulfil, and
;; the choice of a project root.  Each root has one server.

;;; Code:

(require 'cl-lib)
(require 'seq)

(defgroup dmodls nil
  "The dmodls language server for D."
  :group 'tools)

(defcustom dmodls-command '("dmodls" "--stdio")
  "The program and arguments that start the server."
  :type '(repeat string))

(defcustom dmodls-settings nil
  "Settings for the server, such as (:importPaths [\"lib\"]).
They are read when a server starts."
  :type 'plist
  :risky t)

(defvar dmodls--client nil
  "The client that `dmodls-setup' chose: `eglot' or `lsp-mode'.")

(defvar-local dmodls--root nil
  "The project root of this buffer, once it is chosen.")
(put 'dmodls--root 'permanent-local t)

(cl-defgeneric dmodls--attach (client)
  "Have CLIENT manage the current buffer, with the server of `dmodls--root'.")

(cl-defgeneric dmodls--server (client root)
  "The server that CLIENT runs for ROOT, or nil.")

(cl-defgeneric dmodls--execute (client root command arguments)
  "Through CLIENT, run COMMAND with the vector ARGUMENTS for ROOT.
Start the server if need be.  Objects in the result are plists.")

(cl-defgeneric dmodls--file-to-uri (client file)
  "The URI by which CLIENT names FILE.")

(cl-defgeneric dmodls--uri-to-file (client root uri)
  "The file name by which CLIENT opens URI, from the server of ROOT.")

(defun dmodls--dispatch (generic &rest arguments)
  "Call GENERIC with the chosen client and ARGUMENTS.
The client is loaded at its first use, to keep Emacs quick to start."
  (require (pcase dmodls--client
             ('eglot 'dmodls-eglot)
             ('lsp-mode 'dmodls-lsp)
             (_ (user-error "Call `dmodls-setup' first"))))
  (apply generic dmodls--client arguments))

(defun dmodls--run (root command &rest arguments)
  "Run COMMAND on the server of ROOT, with the ARGUMENTS that are not nil."
  (dmodls--dispatch #'dmodls--execute root command (vconcat (remq nil arguments))))

(defconst dmodls--virtual-folder "/dmodls-archive"
  "A file name below this folder stands for a sar: URI.")

(defun dmodls--member-path (file)
  "If FILE is an archive member in either form, its path through the archive."
  (when (string-match (concat "\\`" dmodls--virtual-folder "/"
                              "\\|/dmodls/members/[0-9a-f]+-[0-9a-f]+-[0-9]+/")
                      file)
    (let ((path (substring file (match-end 0))))
      (if (eq system-type 'windows-nt)
          (replace-regexp-in-string "\\`\\([a-zA-Z]\\):?/" "\\1:/" path)
        (concat "/" path)))))

(defun dmodls--member-label (file)
  "If FILE is an archive member, its short name, such as std.sar/std/stdio.d."
  (when-let* ((path (dmodls--member-path file))
              (start (string-match "[^/]+\\.[sh]ar/" path)))
    (substring path start)))

(defun dmodls--buffer-root ()
  "The project root of the current buffer.
A member, and a library file with no project of its own, stay with
the project that they were opened from."
  (or dmodls--root
      (setq dmodls--root
            (let* ((file (and buffer-file-name (file-truename buffer-file-name)))
                   (member (and file (dmodls--member-path file))))
              (cond ((or member (not file))
                     (or (dmodls--recent-root)
                         (dmodls--own-root (or member default-directory))))
                    ((and (not (string-match-p "/\\.?dub/packages/" file))
                          (dmodls--marked-root file)))
                    ((dmodls--enclosing-root file))
                    ((dmodls--importing-root file))
                    ((dmodls--own-root file)))))))

(defun dmodls--archive-root (archive)
  "The root whose server shows ARCHIVE."
  (or (dmodls--marked-root archive)
      (dmodls--enclosing-root archive)
      (dmodls--recent-root)
      (dmodls--own-root archive)))

(defun dmodls--nearest-folder (file accept)
  "The nearest existing folder above FILE that satisfies ACCEPT."
  (when-let* ((folder (locate-dominating-file
                       (file-name-directory file)
                       (lambda (candidate)
                         (and (file-directory-p candidate)
                              (funcall accept (file-truename candidate)))))))
    (file-truename folder)))

(defun dmodls--marked-root (file)
  "The nearest folder above FILE that is marked as a project."
  (dmodls--nearest-folder
   file
   (lambda (folder)
     (seq-some (lambda (marker) (file-exists-p (expand-file-name marker folder)))
               '("dmodls.json" "dub.json" "dub.sdl" "compile_commands.json" ".git")))))

(defun dmodls--own-root (file)
  "The root of FILE when no running server takes it."
  (or (dmodls--marked-root file) (dmodls--nearest-folder file #'identity)))

(defun dmodls--running-p (root)
  "Whether ROOT has a server."
  (and root (dmodls--dispatch #'dmodls--server root)))

(defun dmodls--enclosing-root (file)
  "The nearest folder above FILE that has a server."
  (dmodls--nearest-folder file #'dmodls--running-p))

(defun dmodls--recent-root ()
  "The root of the latest buffer that has a server."
  (seq-find #'dmodls--running-p
            (mapcar (lambda (buffer) (buffer-local-value 'dmodls--root buffer))
                    (buffer-list))))

(defun dmodls--importing-root (file)
  "The recent root, if its project imports FILE, which this buffer visits."
  (when-let* ((root (dmodls--recent-root))
              (name (save-excursion
                      (goto-char (point-min))
                      (and (re-search-forward
                            "^[ \t]*module[ \t]+\\([[:alnum:]_.]+\\)[ \t]*[;0-9]" nil t)
                           (match-string-no-properties 1))))
              (location (ignore-errors (dmodls--run root "dmodls.locateModule" name)))
              (found (dmodls--dispatch #'dmodls--uri-to-file root (plist-get location :uri))))
    (and (file-equal-p found file) root)))

(provide 'dmodls-client)
;;; dmodls-client.el ends here
