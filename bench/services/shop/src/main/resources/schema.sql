create table product (id int primary key, name varchar(40), cents int);
insert into product select x, 'product ' || x, 100 + mod(x * 37, 9000) from system_range(0, 9999);
