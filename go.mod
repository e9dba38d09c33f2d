module github.com/recon/recon

go 1.22

require github.com/stretchr/testify v1.11.1 // indirect
