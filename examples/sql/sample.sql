-- The ten best customers. `first` and `last` are keywords only after NULLS.
with paid as (select * from orders where status in ('paid', 'sent') and total between 1 and 1e6)
Select c.first, c.last "Family ""name""", count(*) AS orders, sum(p.total * (1 - p.discount)) total
  FROM shop.customers c
  left outer join paid p on p.customer = c.id /* those with no orders /* too */ */
 where c.city not like 'Köln%' and not exists (select 1 from bans b where b.customer = c.id)
 group by c.first, c.last
having count(distinct p.id) > 2
 order by total desc nulls last
 limit 10 offset 0;
