" Installed as ftdetect/koch.vim.
autocmd BufRead,BufNewFile *.koch setlocal filetype=koch commentstring=#\ %s
