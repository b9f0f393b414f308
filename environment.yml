name: gspmag
